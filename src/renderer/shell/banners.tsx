import type { ReactNode } from 'react';
import { discardLostWork, recover, reload, save } from '../actions/files.ts';
import { attempt } from '../actions/prompts.ts';
import { update, useEditor } from '../state/store.ts';

interface BannerProps {
  readonly text: string;
  readonly actions: Readonly<Record<string, () => unknown>>;
}

function Banner({ text, actions }: BannerProps): ReactNode {
  return (
    <div className="banner" role="status">
      <p>{text}</p>
      {Object.entries(actions).map(([label, action]) => (
        <button key={label} className="button" onClick={() => attempt(action)}>
          {label}
        </button>
      ))}
    </div>
  );
}

/** What needs a decision, but can wait for it. */
export function Banners(): ReactNode {
  const lost = useEditor((state) => state.library?.lostWork[0]);
  const diskChange = useEditor((state) => state.diskChange);
  const name = useEditor((state) => state.file?.name);
  const ignore = (): void => update({ diskChange: undefined });
  return (
    <div>
      {lost && (
        <Banner
          text={`Unsaved work on ${lost.name} was left behind on ${new Date(lost.time).toLocaleString()}.`}
          actions={{ Recover: () => recover(lost.id), Discard: () => discardLostWork(lost.id) }}
        />
      )}
      {diskChange === 'changed' && (
        <Banner
          text={`${name} has changed on disk.`}
          actions={{ Reload: reload, 'Keep mine': ignore }}
        />
      )}
      {diskChange === 'gone' && (
        <Banner
          text={`${name} is no longer on disk.`}
          actions={{ 'Save again': () => save(), Ignore: ignore }}
        />
      )}
    </div>
  );
}
