import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import { capitalise } from '../../format/text.js';
import { useLive } from '../../state/live.js';
import { prefer, preferencesStore } from '../../state/preferences.js';
import { signOut, useUser } from '../../state/session.js';
import { useStore } from '../../state/store.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { FormButton } from '../../ui/dialog.js';
import { Facts } from '../../ui/facts.js';
import { TextField } from '../../ui/fields.js';
import type { FormValues } from '../../ui/form.js';
import { Page } from '../../ui/page.js';
import { Segments } from '../../ui/pickers.js';
import { toast } from '../../ui/toasts.js';
import { NewPasswordFields, withConfirmedPassword } from './new-password.js';

const themes = [
  ['system', 'Automatic'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;
const unitSystems = [
  ['site', 'As the site'],
  ['metric', 'Metric'],
  ['us', 'US'],
] as const;

async function changePassword(values: FormValues): Promise<void> {
  await api('PUT', 'session/password', withConfirmedPassword(values));
  toast('Your password is changed.');
}

function Display(): VNode {
  const { theme, units } = useStore(preferencesStore);
  const site = useLive((live) => live.site);
  return (
    <Card title="Display" hint="Kept in this browser.">
      <Facts
        facts={[
          [
            'Theme',
            <Segments
              label="Theme"
              choices={themes}
              value={theme}
              onChange={(value) => prefer({ theme: value })}
            />,
          ],
          [
            'Units',
            <Segments
              label="Units"
              choices={unitSystems}
              value={units}
              onChange={(value) => prefer({ units: value })}
            />,
          ],
          ['Times are those of', site.timezone.replaceAll('_', ' ')],
        ]}
      />
      <p class="hint">
        Alarm messages and reports are written in the site’s units, which are{' '}
        {site.units === 'us' ? 'US' : 'metric'}.
      </p>
    </Card>
  );
}

export function AccountPage(): VNode {
  const user = useUser();
  return (
    <Page title="Settings">
      <div class="columns">
        <Display />
        <Card title="Your account">
          <Facts
            facts={[
              ['Name', user?.name],
              ['Role', capitalise(user?.role ?? '')],
            ]}
          />
          <div class="actions">
            <FormButton
              text="Change password"
              title="Change your password"
              submitLabel="Change password"
              onSubmit={changePassword}
            >
              <TextField
                name="currentPassword"
                label="Current password"
                type="password"
                autocomplete="current-password"
                required
              />
              <NewPasswordFields />
            </FormButton>
            <Button onClick={signOut}>Sign out</Button>
          </div>
        </Card>
      </div>
    </Page>
  );
}
