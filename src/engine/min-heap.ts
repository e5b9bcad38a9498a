import { Heap } from "typescript-collections";

/** Members that the package declares private. That is why package.json names its exact version. */
interface Insides {
  readonly data: number[];
  siftDown(index: number): void;
}

/** The package's heap drops its last entry by splice(), which makes an array each time and costs a tenth of a run. */
export class MinHeap extends Heap<number> {
  override removeRoot(): number | undefined {
    const heap = this as unknown as Insides;
    const root = this.peek();
    const last = heap.data.pop()!;
    if (heap.data.length > 0) {
      heap.data[0] = last;
      heap.siftDown(0);
    }
    return root;
  }
}
