import type { VNode } from 'preact';
import { useRoute } from '../../state/route.js';
import { signIn, type Session } from '../../state/session.js';
import { TextField } from '../../ui/fields.js';
import { Form } from '../../ui/form.js';
import { Notice } from '../../ui/notice.js';
import { AccessFrame } from './access-frame.js';
import { LINK_USED } from './setup-page.js';

export function SignInPage({ session }: { session: Session }): VNode {
  const [page] = useRoute().segments;
  return (
    <AccessFrame title="Sign in">
      {session.lapsed && (
        <Notice tone="medium" role="alert">
          Your sign-in has ended, and this page no longer shows alarms. What you have typed is kept
          if you sign in here as {session.user?.name}.
        </Notice>
      )}
      {page === 'setup' && <Notice role="status">{LINK_USED} Ask them for an account.</Notice>}
      {session.simulated && (
        <Notice icon="flask">
          This is a simulated site. The link that the demo printed in its terminal signs you in.
        </Notice>
      )}
      {session.setupNeeded && !session.simulated && (
        <Notice>
          There is no admin yet. To create one, open the link that Heatwarden printed when it
          started.
        </Notice>
      )}
      <Form submitLabel="Sign in" onSubmit={(values) => signIn('session', values)}>
        <TextField name="name" label="Name" autocomplete="username" required />
        <TextField
          name="password"
          label="Password"
          type="password"
          autocomplete="current-password"
          required
        />
      </Form>
      <p class="hint">Forgotten your password? An admin can set a new one.</p>
    </AccessFrame>
  );
}
