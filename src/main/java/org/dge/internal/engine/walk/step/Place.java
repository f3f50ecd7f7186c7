package org.dge.internal.engine.walk.step;

/**
 * A frame of the stack, by its distance from where a step last stood. With the reading step as its
 * anchor, it counts back from the new frame.
 */
public record Place(int anchor, int offset) {
  /** The node or the relationship of a frame. */
  public record Read(Place place, boolean isNode) {}
}
