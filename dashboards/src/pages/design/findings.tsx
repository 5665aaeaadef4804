import type { VNode } from 'preact';
import { isSerious } from '../../../../src/design/model.js';
import type { Finding } from '../../api/types.js';
import { count } from '../../format/text.js';
import type { Tone } from '../../ui/badge.js';
import { Notice } from '../../ui/notice.js';
import { WaiverButton, type Owner } from './waiver-button.js';

const severityWords: Record<Finding['severity'], [label: string, tone: Tone]> = {
  error: ['Error', 'high'],
  warning: ['Warning', 'medium'],
  info: ['Note', 'normal'],
};

const waivedWords = ['Waived', 'normal'] as const;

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

interface Props {
  findings: Finding[];
  /** Given for findings that can be waived. */
  ownerOf?: (finding: Finding) => Owner;
}

/** A rule that could not be checked is listed as such, never as passed. */
export function Findings({ findings, ownerOf }: Props): VNode {
  const serious = findings.filter(isSerious);
  const waived = findings.filter((finding) => finding.waived !== undefined);
  const minor = findings.filter((finding) => !isSerious(finding) && !waived.includes(finding));
  const unchecked = minor.filter(({ needs }) => needs);
  const notes = minor.filter(({ needs }) => !needs);
  return (
    <div class="stack tight">
      {serious.length + waived.length === 0 && (
        <p class="muted small">No errors or warnings in the rules that could be checked.</p>
      )}
      {[...serious, ...waived].map((finding) => {
        const { severity, message, waived: reason } = finding;
        const [label, tone] = reason === undefined ? severityWords[severity] : waivedWords;
        return (
          <Notice key={message} tone={tone}>
            <strong>{label}.</strong> {message}
            {reason !== undefined && <p>Reason: {reason}</p>}
            {ownerOf && <WaiverButton owner={ownerOf(finding)} finding={finding} />}
          </Notice>
        );
      })}
      <Folded summary={count(notes.length, 'note')} findings={notes} />
      <Folded
        summary={`${count(unchecked.length, 'rule')} not checked for lack of details`}
        findings={unchecked}
      />
    </div>
  );
}
