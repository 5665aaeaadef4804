import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { SessionView } from '../../api/types.js';
import { refreshSession } from '../../state/session.js';
import { TextField } from '../../ui/fields.js';
import { Form } from '../../ui/form.js';
import { Notice } from '../../ui/notice.js';
import { AccessFrame } from './access-frame.js';

export function SignInPage({ session }: { session: SessionView }): VNode {
  return (
    <AccessFrame title="Sign in">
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
      <Form
        submitLabel="Sign in"
        onSubmit={(values) => api('POST', 'session', values).then(refreshSession)}
      >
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
