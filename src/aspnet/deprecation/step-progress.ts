import type { NodeOf } from '../../csharp/tree/nodes.js';
import { innerValue } from '../../csharp/tree/walk.js';
import { resultOf } from '../contracts/responses/results.js';
import type { Frame, Site } from '../source/values.js';
import type { Stage, Step } from './steps.js';

type Position = Pick<Frame, 'branches'>;

/** The rest of the pipeline has written the response when it returns to one of these. */
const AROUND_RESPONSE: readonly Stage[] = ['Middleware', 'Resource', 'Result'];
/** That of a step's own method: the frame that calls it is the first. */
const ENTRY_DEPTH = 2;

/** Whether every way to this position passes one of the places. */
function precedes(places: readonly Position[], { branches }: Position): boolean {
  return places.some((place) => place.branches.every((branch) => branches.includes(branch)));
}

/** What has happened within one step of a request, and where. */
export class StepProgress {
  /** Where it runs the rest of the pipeline. */
  readonly passedOn: Position[] = [];
  /** Where the response starts. */
  readonly started: Position[] = [];
  /** Where a filter sets `context.Result`. */
  readonly answered: Site[] = [];
  /** Its method is given the delegate that runs the rest. */
  hasNext = false;
  /** It answers every request itself, so the rest never runs. */
  endsRequest = false;
  /** The steps after it have run, so routing has too. */
  isAfterRest = false;
  /** It is that of a callback of `OnStarting`. */
  isCallback = false;

  constructor(
    readonly step: Pick<Step, 'stage' | 'name' | 'source' | 'middleware'>,
    private readonly rest: () => Promise<void> = () => Promise.resolve(),
  ) {}

  /** Runs the steps after it, once. */
  async passOn(position: Position = { branches: [] }): Promise<void> {
    if (this.endsRequest) return;
    if (!this.isAfterRest) await this.rest();
    this.isAfterRest = true;
    this.passedOn.push(position);
    if (AROUND_RESPONSE.includes(this.step.stage)) this.started.push(position);
  }

  hasStarted(position: Position): boolean {
    return precedes(this.started, position);
  }

  /** That of a callback which is given to `OnStarting` here. One that is given too late never runs. */
  forCallback(position: Position): StepProgress {
    const progress = new StepProgress(this.step);
    progress.isAfterRest = true;
    progress.isCallback = true;
    if (this.hasStarted(position)) progress.started.push({ branches: [] });
    return progress;
  }

  /** A step refuses a request by returning a failure, or by returning without running the rest. */
  refuses({ value }: NodeOf<'return'>, frame: Frame): boolean {
    if (frame.depth !== ENTRY_DEPTH) return false;
    if (this.step.stage === 'Handler') return !!value && resultOf(innerValue(value))?.success === false;
    const refuses = this.hasNext ? !precedes(this.passedOn, frame) : precedes(this.answered, frame);
    this.endsRequest ||= refuses && frame.conditions === 0 && precedes([...this.answered, ...this.started], frame);
    return refuses;
  }
}
