import { expect, it } from 'vitest';
import { CornerGesture, GESTURE_STEPS } from './operator';

const PLACES = { 1: [5, 5], 2: [1275, 5], 3: [1275, 715], 4: [5, 715], m: [640, 360] };

it.each([
  ['1234', 500, true],
  ['m41234', 500, true],
  ['1432', 500, false],
  ['12m34', 500, false],
  ['1111', 500, false],
  ['1234', 3000, false],
])('presses %s, %i ms apart, open the operator screen: %s', (presses, apartMs, opens) => {
  const gesture = new CornerGesture();
  const answers = [...presses].map((place, at) => {
    const [x, y] = PLACES[place];
    return gesture.press({ x, y }, { width: 1280, height: 720 }, at * apartMs) === GESTURE_STEPS;
  });
  expect(answers).toEqual([...Array(presses.length - 1).fill(false), opens]);
});
