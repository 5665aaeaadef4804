import { diagnosePoll } from '../../diagnosis/headline.js';
import { LinkWatch } from '../../diagnosis/links.js';
import type { DiagnosisView } from '../../diagnosis/model.js';
import type { AssessmentBatch } from '../../readings/conditions.js';
import type { DiagnosedPoll } from '../../readings/diagnosed.js';
import type { Poll } from '../../readings/poll.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

export type { DiagnosisView };

export class DiagnosisService implements Part {
  private readonly links: LinkWatch;

  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'control'>,
  ) {
    this.links = new LinkWatch(context.site);
  }

  start(): void {
    this.context.log.debug('Diagnosis started');
  }

  stop(): void {
    this.context.log.debug('Diagnosis stopped');
  }

  diagnose(poll: Poll): { poll: DiagnosedPoll; batch: AssessmentBatch } {
    const { poll: diagnosed, assessments } = diagnosePoll(this.context.site, poll);
    this.links.assess(poll, assessments);
    this.context.events.emit('diagnosed', diagnosed);
    const { timeMs, monotonicMs } = poll;
    return { poll: diagnosed, batch: { source: 'diagnosis', timeMs, monotonicMs, assessments } };
  }

  view(circuitId: string): DiagnosisView | null {
    return this.context.site.circuits.has(circuitId)
      ? { lastProvenAt: null, expected: null, timeToFreeze: null, reserve: null }
      : null;
  }
}
