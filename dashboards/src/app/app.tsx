import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { AccessFrame } from '../pages/access/access-frame.js';
import { SetupPage } from '../pages/access/setup-page.js';
import { SignInPage } from '../pages/access/sign-in-page.js';
import { followSite, liveStore } from '../state/live.js';
import { useRoute } from '../state/route.js';
import { followSession, refreshSession, sessionStore } from '../state/session.js';
import { useSelection, useStore } from '../state/store.js';
import { Notice } from '../ui/notice.js';
import { Loading } from '../ui/states.js';
import { Shell } from './shell.js';

const RETRY_MS = 3000;

function Connecting({ trouble }: { trouble: string | false }): VNode {
  return (
    <AccessFrame title="Connecting">
      {trouble && (
        <Notice tone="unknown" icon="offline" role="alert">
          {trouble} The state of the circuits is unknown. This page keeps trying.
        </Notice>
      )}
      <Loading label="" />
    </AccessFrame>
  );
}

function SignedIn(): VNode {
  const [failed, setFailed] = useState(false);
  const loaded = useSelection(liveStore, (live) => live !== undefined);
  useEffect(
    () =>
      followSite(() => {
        setFailed(true);
        // A refused WebSocket does not say why. The session may have ended.
        refreshSession().catch(() => undefined);
      }),
    [],
  );
  useEffect(followSession, []);
  if (loaded) return <Shell />;
  return (
    <Connecting trouble={failed && 'Live data does not arrive. A proxy must pass WebSockets.'} />
  );
}

export function App(): VNode {
  const session = useStore(sessionStore);
  const { segments, query } = useRoute();
  const [failures, setFailures] = useState(0);
  useEffect(() => {
    refreshSession().catch(() => setTimeout(() => setFailures(failures + 1), RETRY_MS));
  }, [failures]);

  if (!session) return <Connecting trouble={failures > 0 && 'Heatwarden does not answer.'} />;
  if (session.setupNeeded && segments[0] === 'setup') {
    return <SetupPage code={query.get('code') ?? ''} />;
  }
  const { user, lapsed } = session;
  return (
    <>
      {(!user || lapsed) && <SignInPage session={session} />}
      {user && (
        <div key={user.name} hidden={lapsed}>
          <SignedIn />
        </div>
      )}
    </>
  );
}
