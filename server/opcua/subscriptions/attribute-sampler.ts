// Samples what is not a point: the server's own variables, a condition's, and any other attribute.
// Each sample is a read with the rights of the item's session.
import {
  DataType,
  DataValue,
  StatusCodes,
  VariantArrayType,
  type BaseNode,
  type IAddressSpace,
  type ISessionContext,
  type ReadValueId,
  type UAVariable,
  type Variant,
} from "node-opcua";
import type { Owner } from "../../common/owner.js";
import { now, type Ticks } from "../../common/time.js";
import type { Unsubscribe } from "../../common/topic.js";
import { ticksOf } from "../encoding/date-time.js";
import { bigIntOf, bytesOf, is64Bit } from "../encoding/values.js";
import { partOf } from "../services/index-range.js";
import type { ChangeFilter } from "./change-filter.js";
import { EncodedValue } from "./entry.js";
import { POLL_MS, type Poller } from "./poller.js";

export interface AttributeSampling {
  readonly target: ReadValueId;
  /** With 0, each change that the node announces is a sample too. */
  readonly intervalMs: number;
  readonly context: () => ISessionContext;
}

interface Tools {
  readonly space: IAddressSpace;
  readonly poller: Poller;
  readonly owner: Owner;
}

export class AttributeSampler {
  private readonly listeners: Unsubscribe[];
  private last: { bytes: Buffer; quality: number; stamp: Ticks | undefined } | undefined;

  constructor(
    private readonly sampling: AttributeSampling,
    private readonly filter: ChangeFilter,
    private readonly tools: Tools,
  ) {
    const { intervalMs, target } = sampling;
    const node = intervalMs === 0 ? tools.space.findNode(target.nodeId) : null;
    this.sample();
    this.listeners = [tools.poller.every(intervalMs || POLL_MS, () => this.sample())];
    if (node) this.listeners.push(this.onChangeOf(node as UAVariable));
  }

  stop(): void {
    for (const unsubscribe of this.listeners) unsubscribe();
  }

  private onChangeOf(node: UAVariable): Unsubscribe {
    const listener = () => this.sample();
    node.setMaxListeners(Infinity);
    node.on("value_changed", listener);
    return () => node.removeListener("value_changed", listener);
  }

  private sample(): void {
    try {
      this.offer(this.read());
    } catch (error) {
      this.tools.owner.report(`Cannot sample ${this.sampling.target.nodeId.toString()}`, error);
      this.offer(new DataValue({ statusCode: StatusCodes.BadInternalError }));
    }
  }

  /** The node is looked up each time, since diagnostics nodes are deleted without notice. */
  private read(): DataValue {
    const { nodeId, attributeId, indexRange } = this.sampling.target;
    const node = this.tools.space.findNode(nodeId);
    if (!node) return new DataValue({ statusCode: StatusCodes.BadNodeIdUnknown });
    return partOf(readAttribute(node, attributeId, this.sampling.context()), indexRange);
  }

  private offer({ value, statusCode, sourceTimestamp, sourcePicoseconds }: DataValue): void {
    const { last } = this;
    const bytes = bytesOf(value);
    const quality = statusCode.value;
    const stamp = sourceTimestamp ? ticksOf(sourceTimestamp, sourcePicoseconds) : undefined;
    const hasNewStamp = stamp !== undefined && stamp !== last?.stamp;
    if (!hasNewStamp && last?.quality === quality && last.bytes.equals(bytes)) return;
    this.last = { bytes, quality, stamp };
    // Some of node-opcua's variables change under an old timestamp.
    const time = hasNewStamp ? stamp : now();
    const encoded = statusCode.isBad() ? null : new EncodedValue(bytes, numbersOf(value));
    this.filter.offer({ value: encoded, quality, time }, value.dataType);
  }
}

export function readAttribute(node: BaseNode, id: number, context: ISessionContext): DataValue {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- A request has a plain number.
  return node.readAttribute(context, id);
}

function numbersOf({ dataType, arrayType, value }: Variant): number[] | undefined {
  if (dataType < DataType.SByte || dataType > DataType.Double || value === null) return undefined;
  const isScalar = arrayType === VariantArrayType.Scalar;
  const elements: unknown[] = isScalar ? [value] : Array.from(value as ArrayLike<unknown>);
  return elements.map((each) => Number(is64Bit(dataType) ? bigIntOf(each, dataType) : each));
}
