import type { Stream } from './probe';

// Curves and a matrix, in filters that every ffmpeg has: conda-forge's has no zscale. They follow ITU-R BT.2408, in which
// reference white is 75% in HLG, and 203 nits in PQ.

/** From a signal in variable 0 to light, where reference white is 1. */
const TO_LIGHT = new Map(
  Object.entries({
    'arib-std-b67':
      'pow(if(lte(ld(0),0.5),ld(0)*ld(0)/3,(exp((ld(0)-0.55991073)/0.17883277)+0.28466892)/12)/0.26496256,1.2)',
    smpte2084:
      '10000/203*pow(max(pow(ld(0),1/78.84375)-0.8359375,0)/(18.8515625-18.6875*pow(ld(0),1/78.84375)),1/0.15930176)',
  }),
);
/** Light up to here is kept as it is. What is brighter is rolled off into the rest. */
const KNEE = 0.8;
const ROLLED_OFF = `if(lte(ld(1),${KNEE}),ld(1),1-(1-${KNEE})*exp((${KNEE}-ld(1))/(1-${KNEE})))`;
const BT2020_TO_BT709 =
  'colorchannelmixer=rr=1.6605:rg=-0.5876:rb=-0.0728:gr=-0.1246:gg=1.1329:gb=-0.0083:br=-0.0182:bg=-0.1006:bb=1.1187';
const FULL = 65_535;

const curve = (expression: string): string =>
  `lutrgb=${['r', 'g', 'b'].map((part) => `${part}='${FULL}*(${expression})'`).join(':')}`;

export const isHdr = (video: Stream): boolean => TO_LIGHT.has(video.color_transfer ?? '');

/** Filters that take HDR frames to RGB for an ordinary screen. `size` is as `scale` takes it. */
export const toneMapping = (video: Stream, size: string): string[] => [
  `scale=${size}:in_color_matrix=${video.color_space === 'bt709' ? 'bt709' : 'bt2020'}`,
  'format=rgb48le',
  curve(`st(0,val/${FULL});st(1,${TO_LIGHT.get(video.color_transfer ?? '') ?? ''});${ROLLED_OFF}`),
  ...(video.color_primaries === 'bt709' ? [] : [BT2020_TO_BT709]),
  curve(`pow(val/${FULL},1/2.4)`),
];

/** What the frames are once they have been through that. */
export const asToneMapped = (video: Stream): Stream => ({
  ...video,
  ...{ pix_fmt: 'rgb48le', color_space: 'bt709', color_primaries: 'bt709', color_transfer: 'bt709' },
});
