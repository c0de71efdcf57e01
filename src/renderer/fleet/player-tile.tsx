import { Component, type VNode } from 'preact';
import { counted } from '../../core/problem';
import { channelOf, conditionOf, faultsOf, whyDark } from '../../core/fleet/condition';
import type { PlayerView } from '../../core/fleet/messages';
import { describeContent } from '../../core/fleet/status-rows';

export function Screenshot({ player: { name, screenshotAt, health } }: { player: PlayerView }): VNode {
  const address = `api/screenshot?name=${encodeURIComponent(name)}&at=${screenshotAt ?? 0}`;
  return (
    <span class={`screenshot ${health.online ? '' : 'old'}`}>
      {screenshotAt === null ? (
        'No screenshot'
      ) : (
        <img src={address} alt={`The screen of ${name}`} loading="lazy" />
      )}
    </span>
  );
}

export function Badge({ player }: { player: PlayerView }): VNode {
  const condition = conditionOf(player);
  const words = {
    problems: counted(faultsOf(player.health).length, 'problem'),
    playing: 'Playing',
    off: 'Off',
  };
  return (
    <span class={`badge ${condition}`}>{condition === 'dark' ? whyDark(player) : words[condition]}</span>
  );
}

interface TileProps {
  player: PlayerView;
  /** In words, so that the tile is drawn again only when they change. */
  seen: string;
  open: (name: string) => void;
}

export class PlayerTile extends Component<TileProps> {
  override shouldComponentUpdate({ player, seen }: TileProps): boolean {
    return player !== this.props.player || seen !== this.props.seen;
  }

  override render({ player, seen, open }: TileProps): VNode {
    const { name, health } = player;
    const { content, revision, playing, card } = health;
    const source = content ? `${channelOf(health) ?? ''}: ${describeContent(content, revision)}` : card;
    const [problem] = faultsOf(health);
    return (
      <li>
        <button class={`tile ${conditionOf(player)}`} data-name={name} onClick={() => open(name)}>
          <Screenshot player={player} />
          <span class="about">
            <span class="row">
              <b>{name}</b>
              <span class="spacer" />
              <Badge player={player} />
            </span>
            {!!playing && <span>{health.online ? playing : `Last played ${playing}`}</span>}
            {!!source && <span class="quiet">{source}</span>}
            {health.online && content?.fetching && <progress value={content.fetching.share} />}
            {problem && <span class="problem">{problem.message}</span>}
            <span class="quiet">{seen}</span>
          </span>
        </button>
      </li>
    );
  }
}
