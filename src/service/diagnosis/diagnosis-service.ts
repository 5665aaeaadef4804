import { diagnosePoll } from '../../diagnosis/headline.js';
import type { AssessmentBatch } from '../../readings/conditions.js';
import type { DiagnosedPoll } from '../../readings/diagnosed.js';
import type { Poll } from '../../readings/poll.js';
import type { Part, ServiceContext } from '../context.js';
import type { SiteService } from '../site-service.js';

/** What the diagnosis knows of a circuit right now. Part of every circuit in the API. */
export interface DiagnosisView {
  /** When the circuit was last seen heating properly. */
  lastProvenAt: string | null;
}

export class DiagnosisService implements Part {
  constructor(
    private readonly context: ServiceContext,
    readonly parts: Pick<SiteService, 'control'>,
  ) {}

  start(): void {
    this.context.log.debug('Diagnosis started');
  }

  stop(): void {
    this.context.log.debug('Diagnosis stopped');
  }

  diagnose(poll: Poll): { poll: DiagnosedPoll; batch: AssessmentBatch } {
    const { poll: diagnosed, assessments } = diagnosePoll(this.context.site, poll);
    this.context.events.emit('diagnosed', diagnosed);
    const { timeMs, monotonicMs } = poll;
    return { poll: diagnosed, batch: { source: 'diagnosis', timeMs, monotonicMs, assessments } };
  }

  view(circuitId: string): DiagnosisView | null {
    return this.context.site.circuits.has(circuitId) ? { lastProvenAt: null } : null;
  }
}
