package windsift.state;

/** State that is too large to rewrite at every step, and so is stored in chunks apart from its memory's arrays. */
interface ChunkedState {
    void save();

    long heapBytes();

    /** The same once it is full, as far as that is known. */
    default long mostHeapBytes() {
        return heapBytes();
    }
}
