import { contextBridge, ipcRenderer } from 'electron';
import type { LinkToPlayer, ToStage } from '../core/stage/messages';
import { IPC_CHANNEL } from '../core/stage/stage-channel';

const link: LinkToPlayer = {
  send: (message) => ipcRenderer.send(IPC_CHANNEL, message),
  listen(receive) {
    ipcRenderer.on(IPC_CHANNEL, (_event, message: ToStage) => receive(message));
  },
};

contextBridge.exposeInMainWorld('vitrine', link);
