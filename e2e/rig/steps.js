import { text } from './media.js';

/** A playlist that stops after each group of lines until a button is pressed. */
export const stepwise = (groups) =>
  text(
    'slideinterval 0',
    ...groups.flatMap((lines, index) => [...lines, `print step ${index} done`, 'waitbuttonany']),
  );

export const stepDone = (player, index) => player.says(new RegExp(`step ${index} done`));

export const pressButton = (screen) => screen.xdotool('key', 'F1');
