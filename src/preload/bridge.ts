import { contextBridge, ipcRenderer } from 'electron';
import { IPC_CHANNEL, type LinkToPlayer, type ToStage } from '../core/stage/messages';

const link: LinkToPlayer = {
  send: (message) => ipcRenderer.send(IPC_CHANNEL, message),
  listen(receive) {
    ipcRenderer.on(IPC_CHANNEL, (_event, message: ToStage) => receive(message));
  },
};

contextBridge.exposeInMainWorld('vitrine', link);
