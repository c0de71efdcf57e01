const TILE = { width: 254, height: 180 };
const DISC = 180;

/** Outlines in a box 48 wide and high. */
export const ICONS = {
  film: '<path d="M12 6v36l30-18z"/>',
  slides: '<rect x="3" y="8" width="42" height="32" rx="4"/><path d="M4 34l12-13 10 10 7-6 11 10"/>',
  music: '<path d="M18 36V9l23-4v27"/><circle cx="12" cy="36" r="6"/><circle cx="35" cy="32" r="6"/>',
  counters: '<path d="M8 42V26M24 42V6M40 42V18"/>',
};

function face(
  width: number,
  height: number,
  corner: number,
  icon: string,
  label: string,
  isLit: boolean,
): string {
  const [fill, ink] = isLit ? ['fill="#fff1cf"', '#252447'] : ['fill="#17173a" fill-opacity="0.72"', '#fff'];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="Inter">
    <rect x="1" y="1" width="${width - 2}" height="${height - 2}" rx="${corner}" ${fill} stroke="#fff" stroke-opacity="0.4" stroke-width="2"/>
    <g transform="translate(${width / 2 - 24} 38)" fill="none" stroke="${ink}" stroke-width="4" stroke-linecap="round" stroke-linejoin="round">${icon}</g>
    <text x="${width / 2}" y="136" text-anchor="middle" font-size="30" font-weight="600" fill="${ink}">${label}</text></svg>`;
}

export const tile = (icon: string, label: string, isLit: boolean): string =>
  face(TILE.width, TILE.height, 20, icon, label, isLit);

export const disc = (icon: string, label: string, isLit: boolean): string =>
  face(DISC, DISC, DISC / 2, icon, label, isLit);

const BEATS = 8;

/** The frames of a lit tile whose bars dance. */
export const playingTile = (label: string): string[] =>
  Array.from({ length: BEATS }, (_, beat) => {
    const height = (bar: number): number => 22 + 16 * Math.sin((2 * Math.PI * beat) / BEATS + 2.1 * bar);
    const bars = [0, 1, 2, 3, 4].map((bar) => `M${4 + 10 * bar} 44v${-height(bar)}`);
    return tile(`<path d="${bars.join('')}"/>`, label, true);
  });

export function backButton(isLit: boolean): string {
  const [fill, ink] = isLit ? ['#fff1cf', '#252447'] : ['#3b3f74', '#fff'];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="72" font-family="Inter">
    <rect x="1" y="1" width="198" height="70" rx="35" fill="${fill}" stroke="#fff" stroke-opacity="0.4" stroke-width="2"/>
    <path d="M68 36H40m12-12L40 36l12 12" fill="none" stroke="${ink}" stroke-width="4" stroke-linecap="round" stroke-linejoin="round"/>
    <text x="88" y="46" font-size="30" font-weight="600" fill="${ink}">Back</text></svg>`;
}

/** Drawn into a slide, at its left and right edges. */
export const ARROWS = `<path d="M86 540l-36 40 36 40M1194 540l36 40-36 40" fill="none" stroke="#fff" stroke-width="10" stroke-linecap="round" stroke-linejoin="round"/>`;
