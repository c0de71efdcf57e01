import { PAGE, STILL, video } from './memory-card';

export const MEDIA = {
  'a.png': STILL,
  'b.png': STILL,
  'c.png': STILL,
  'f.mp4': video(10),
  'g.mp4': video(2),
  'h.mp4': video(2),
  'p.html': PAGE,
};

/** A card of this table, and a few media of each kind. */
export const cardOf = (rows, more) => ({ ...MEDIA, ...more, 'autoplay.csv': rows });

/** Has the stage say that its first item has started. */
export const start = (run) => run.run.fromStage({ type: 'started', item: run.items()[0].id });
