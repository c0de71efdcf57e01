// Apart from the messages' schemas, so that the agent and the preload stay small.

/** In a browser, a frame's name begins so, and goes on with the setup. */
export const FRAME_NAME = 'vitrine:';
/** Answered for an origin that a page has left, so that the browser forgets all that it stored. */
export const FORGET_PATH = '/.vitrine/forget';
/** Between a webview and the stage. `real` tells of a press or key that no script made. */
export const GUEST_CHANNELS = { message: 'page', real: 'real', agent: 'agent' };
