// What the uploads of inspections and of a schedule share.
import type { VNode } from 'preact';
import { formFields } from '../../../../src/input/table/asking.js';
import type { ApiError } from '../../api/client.js';
import type { Problem } from '../../api/types.js';
import { capitalise } from '../../format/text.js';
import { Icon } from '../../ui/icon.js';
import { Notice } from '../../ui/notice.js';
import { useFirst } from '../../ui/show-more.js';
import './maintenance.css';

interface PickerProps {
  file: File | undefined;
  onPick: (file: File | undefined) => void;
}

export function SheetPicker({ file, onPick }: PickerProps): VNode {
  return (
    <label class="drop">
      <Icon name={file ? 'file' : 'upload'} />
      <strong>{file?.name ?? 'Choose a file, or drop it here'}</strong>
      <span class="hint">CSV or Excel (.xlsx), up to 10 MB</span>
      <input
        type="file"
        accept=".csv,.tsv,.txt,.xlsx"
        onChange={({ currentTarget }) => {
          onPick(currentTarget.files?.[0]);
          // So that the same file can be chosen again once it is mended.
          currentTarget.value = '';
        }}
      />
    </label>
  );
}

export function Problems({ problems }: { problems: Problem[] }): VNode {
  const [shown, more] = useFirst(problems, 10);
  return (
    <>
      <ul class="bullets">
        {shown.map(({ key, line, message }, index) => {
          const field = Object.entries(formFields).find(([name]) => name === key)?.[1].label;
          const place = field ?? key ?? (line === undefined ? undefined : `Row ${line}`);
          return <li key={index}>{place ? `${place}: ${message}` : capitalise(message)}</li>;
        })}
      </ul>
      {more}
    </>
  );
}

export function Refusal({ error }: { error: ApiError }): VNode {
  return (
    <Notice tone="high" role="alert">
      <strong>Nothing was imported.</strong> {error.problems.length === 0 && error.message}
      <Problems problems={error.problems} />
    </Notice>
  );
}
