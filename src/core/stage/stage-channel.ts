/** Apart from the messages' schemas, so that the preload stays small. */
export const IPC_CHANNEL = 'stage';
