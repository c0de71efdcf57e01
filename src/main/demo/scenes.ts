import type { Ridge, Scene } from './scenery';

function ridges(colours: string[], top: number, swing: number, periods: number[]): Ridge[] {
  return colours.map((colour, index) => ({
    colour,
    top: top + (index * (690 - top)) / colours.length,
    swing: swing * (1 + index * 0.12),
    period: periods[index] ?? 1000,
  }));
}

export const DAWN: Scene = {
  sky: ['#1f2a5c', '#a8547e', '#ffc183'],
  sun: { x: 930, y: 420, radius: 78, colour: '#fff1cf' },
  stars: 0,
  ridges: ridges(['#b56b85', '#7f4f7c', '#4d3a68', '#252447'], 480, 30, [900, 1150, 1400, 1750]),
};

export const HILLS: Scene = {
  sky: ['#1c6598', '#5fb0cf', '#e4f3dc'],
  sun: { x: 1040, y: 170, radius: 52, colour: '#fffbe6' },
  stars: 0,
  ridges: ridges(['#8dbfa8', '#5aa184', '#337d63', '#1b5648'], 460, 36, [1000, 1300, 1500, 1900]),
};

export const DUNES: Scene = {
  sky: ['#8c3a3a', '#dd7a48', '#ffdc9c'],
  sun: { x: 1010, y: 350, radius: 96, colour: '#fff4d6' },
  stars: 0,
  ridges: ridges(['#e9a466', '#d07c4c', '#a5553c', '#69322f'], 500, 24, [1300, 1100, 1700, 2100]),
};

// In a film, each ridge slides by its period. These give a whole, even number of pixels a frame.
export const WAVE_PERIODS = [360, 720, 1080];

export const SEA: Scene = {
  sky: ['#14508c', '#4d9fd0', '#ffe9c4'],
  sun: { x: 980, y: 330, radius: 70, colour: '#fff8e0' },
  stars: 0,
  ridges: ridges(['#4aa3c4', '#22759f', '#114670'], 490, 12, WAVE_PERIODS),
};

export const NIGHT: Scene = {
  sky: ['#070b22', '#17255a', '#3d5494'],
  sun: { x: 1020, y: 200, radius: 48, colour: '#f3f0dc' },
  stars: 170,
  ridges: ridges(['#263a78', '#172658', '#0b1436'], 490, 12, WAVE_PERIODS),
};
