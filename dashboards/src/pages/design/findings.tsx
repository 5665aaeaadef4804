import type { VNode } from 'preact';
import { isSerious } from '../../../../src/design/model.js';
import type { Finding } from '../../api/types.js';
import { count } from '../../format/text.js';
import type { Tone } from '../../ui/badge.js';
import { Notice } from '../../ui/notice.js';

const severityWords: Record<Finding['severity'], [label: string, tone: Tone]> = {
  error: ['Error', 'high'],
  warning: ['Warning', 'medium'],
  info: ['Note', 'normal'],
};

function Folded({ summary, findings }: { summary: string; findings: Finding[] }): VNode | null {
  if (findings.length === 0) return null;
  return (
    <details class="small">
      <summary>{summary}</summary>
      <ul class="bullets">
        {findings.map(({ message }) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </details>
  );
}

/** A rule that could not be checked is listed as such, never as passed. */
export function Findings({ findings }: { findings: Finding[] }): VNode {
  const serious = findings.filter(isSerious);
  const minor = findings.filter((finding) => !isSerious(finding));
  const unchecked = minor.filter(({ needs }) => needs);
  const notes = minor.filter(({ needs }) => !needs);
  return (
    <div class="stack tight">
      {serious.length === 0 && (
        <p class="muted small">No errors or warnings in the rules that could be checked.</p>
      )}
      {serious.map(({ severity, message }) => (
        <Notice key={message} tone={severityWords[severity][1]}>
          <strong>{severityWords[severity][0]}.</strong> {message}
        </Notice>
      ))}
      <Folded summary={count(notes.length, 'note')} findings={notes} />
      <Folded
        summary={`${count(unchecked.length, 'rule')} not checked for lack of details`}
        findings={unchecked}
      />
    </div>
  );
}
