import { REPLACED_CODE, type LinkToPlayer, type ToStage } from '../../core/stage/messages';

declare global {
  interface Window {
    /** Put there by the preload script, under Electron. */
    vitrine?: LinkToPlayer;
  }
}

const REPLACED = {
  title: 'Playing in another window',
  lines: ['Load this page again to bring it back here.'],
};
const GONE = {
  title: 'The player has stopped',
  lines: ['Start it again, and open the address that it prints.'],
};

export const socketTo = (route: string): WebSocket =>
  new WebSocket(new URL(route, location.href).href.replace(/^http/, 'ws'));

function webSocketLink(): LinkToPlayer {
  const socket = socketTo('link');
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  return {
    send(message) {
      void opened.then(() => socket.send(JSON.stringify(message)));
    },
    listen(receive) {
      socket.addEventListener('message', ({ data }: MessageEvent<string>) =>
        receive(JSON.parse(data) as ToStage),
      );
      socket.addEventListener('close', ({ code }) => {
        receive({ type: 'operator', view: null });
        receive({ type: 'banner', banner: null });
        receive({ type: 'reset', notice: code === REPLACED_CODE ? REPLACED : GONE });
      });
    },
  };
}

export const connect = (): LinkToPlayer => window.vitrine ?? webSocketLink();

export const mediaUrl = (id: string): string => new URL(`media/${id}`, location.href).href;
