export const LONGEST_NAME = 64;

/** All but `command` are the player's to write. */
export const TOPICS = ['status', 'counts', 'screenshot', 'reply', 'command'] as const;
export type Topic = (typeof TOPICS)[number];

/** It has to be one level of a topic. */
export const isPlayerName = (name: string): boolean =>
  name.trim() !== '' && name.length <= LONGEST_NAME && !/[/+#\p{Cc}]/u.test(name);

export const topicOf = (name: string, topic: Topic): string => `vitrine/${name}/${topic}`;

export function parseTopic(written: string): { name: string; topic: Topic } | undefined {
  const [, name = '', last] = /^vitrine\/([^/]+)\/([^/]+)$/.exec(written) ?? [];
  const topic = TOPICS.find((one) => one === last);
  return topic && isPlayerName(name) ? { name, topic } : undefined;
}

/** A player that has nothing new to say still sends its status this often. */
export const HEARTBEAT_MS = 30_000;
export const SCREENSHOT = { longestSide: 480, quality: 70 };
export const LARGEST_MESSAGE_BYTES = 1024 * 1024;
