import { expect, it } from 'vitest';
import { parseSinks } from './pulse';
import { commandsToUse, isInUse, parseSockets } from './sockets';

const indented = (text) => `${text.trim().replace(/^ +/gm, (spaces) => '\t'.repeat(spaces.length / 2))}\n`;

// In the form that pactl prints. The second card's names are those of a machine with an ALSA use-case profile.
const CARDS = indented(`
Card #0
  Name: alsa_card.pci-1
  Properties:
    device.bus = "pci"
  Profiles:
    output:analog-stereo: Analog Stereo Output (sinks: 1, sources: 0, priority: 6500, available: yes)
    output:hdmi-surround: Digital Surround 5.1 (HDMI) Output (sinks: 1, sources: 0, priority: 800, available: yes)
    output:hdmi-stereo: Digital Stereo (HDMI) Output (sinks: 1, sources: 0, priority: 5900, available: yes)
    output:hdmi-stereo-extra1: Digital Stereo (HDMI 2) Output (sinks: 1, sources: 0, priority: 5700, available: no)
  Active Profile: output:analog-stereo
  Ports:
    analog-input-mic: Microphone (type: Mic, priority: 8700, latency offset: 0 usec, available)
      Part of profile(s): input:analog-stereo
    analog-output-speaker: Speakers (type: Speaker, priority: 10000, latency offset: 0 usec, availability unknown)
      Part of profile(s): output:analog-stereo
    analog-output-headphones: Headphones (type: Headphones, priority: 9900, latency offset: 0 usec, available)
      Part of profile(s): output:analog-stereo
    hdmi-output-0: HDMI / DisplayPort (type: HDMI, priority: 5900, latency offset: 0 usec, available)
      Properties:
        device.product.name = "TV"
      Part of profile(s): output:hdmi-surround, output:hdmi-stereo
    hdmi-output-1: HDMI / DisplayPort 2 (type: HDMI, priority: 5800, latency offset: 0 usec, not available)
      Part of profile(s): output:hdmi-stereo-extra1

Card #1
  Name: alsa_card.pci-2
  Profiles:
    HiFi (HDMI1, Speaker): Play HiFi quality Music (sinks: 2, sources: 0, priority: 10200, available: yes)
    HiFi (HDMI1, Headphones): Play HiFi quality Music (sinks: 2, sources: 0, priority: 10300, available: yes)
  Ports:
    [Out] Speaker: Speakers (type: Speaker, priority: 100, latency offset: 0 usec, availability unknown)
      Part of profile(s): HiFi (HDMI1, Speaker)
`);
const SINKS = indented(`
Sink #0
  Name: alsa_output.pci-1.analog-stereo
  Description: Built-in Audio
  Sample Specification: s16le 2ch 44100Hz
  Mute: yes
  Volume: front-left: 3932 /   6% / -73.31 dB,   front-right: 65536 / 100% / 0.00 dB
  Base Volume: 56210 /  86% / -4.00 dB
  Ports:
    analog-output-speaker: Speakers (type: Speaker, priority: 10000, availability unknown)
    analog-output-headphones: Headphones (type: Headphones, priority: 9900, available)
  Active Port: analog-output-speaker

Sink #1
  Name: tunnel
  Description: Next room
`);

it('offers every socket of every card, and knows how to switch to each', () => {
  const sinks = parseSinks(SINKS, 'Default Sink: alsa_output.pci-1.analog-stereo');
  expect(sinks[0]).toMatchObject({ isMuted: true, volume: [6, 100] });
  const sockets = parseSockets(CARDS, sinks);
  expect(sockets.map((socket) => [socket.label, commandsToUse(socket).flat().join(' ')])).toEqual([
    ['Built in: Speakers', ''],
    ['Jack: Headphones', 'set-sink-port alsa_output.pci-1.analog-stereo analog-output-headphones'],
    ['HDMI: HDMI / DisplayPort', 'set-card-profile alsa_card.pci-1 output:hdmi-stereo'],
    ['HDMI: HDMI / DisplayPort 2', 'set-card-profile alsa_card.pci-1 output:hdmi-stereo-extra1'],
    ['Built in: Speakers (2)', 'set-card-profile alsa_card.pci-2 HiFi (HDMI1, Speaker)'],
    ['Next room', 'set-default-sink tunnel'],
  ]);
  expect([sockets.filter(isInUse), sockets.filter(({ mayBeWired }) => !mayBeWired)]).toEqual([
    [sockets[0]],
    [sockets[3]],
  ]);
});
