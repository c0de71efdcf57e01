/** A reset of the GPU empties every canvas that is kept on it, and takes the frames of videos that stand still. */
export function onPicturesLost(listener: () => void): void {
  addEventListener('contextlost', listener, { capture: true, once: true });
  // Only a canvas is told, and a card of videos has no other.
  const witness = document.body.appendChild(
    Object.assign(document.createElement('canvas'), { className: 'witness', width: 1, height: 1 }),
  );
  witness.getContext('2d')?.fillRect(0, 0, 1, 1);
}
