// Built apart from the stage, and loaded only when a card has a stream.
export { default as Hls } from 'hls.js';
