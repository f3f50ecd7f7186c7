package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;

/**
 * One walker's frames and their states. A state names the one in the frame before that it extends.
 */
final class WalkStack {
  private static final int FRAME_BYTES = 96;
  private static final int STATE_BYTES = 32;
  private static final int SHORT_SORT = 12;
  private static final int LONG_SORT = 1 << 16;

  private final Meter meter;

  /** For each step that stands once in the stack, its depth. */
  private final int[] anchors;

  private Frame[] frames = {};
  private int[] nodes = new int[64];
  private int[] relationships = new int[64];
  private int[] parents = new int[64];
  private @Nullable Object[] carried = new Object[64];
  private long[] sortKeys = {};
  private int[] spare = {};
  private final LongOpenHashSet seenPairs = new LongOpenHashSet();
  private int top;

  WalkStack(int steps, Meter meter) {
    this.meter = meter;
    this.anchors = new int[steps];
  }

  Frame frame(int depth) {
    return frames[depth];
  }

  Frame frame(Step.Place place, int depth) {
    return frames[(place.anchor() == Step.NONE ? depth : anchors[place.anchor()]) + place.offset()];
  }

  int depthOf(Step step) {
    return anchors[step.index];
  }

  int node(int state) {
    return nodes[state];
  }

  int relationship(int state) {
    return relationships[state];
  }

  /** Overwrites a state of the top frame with a later one. */
  void move(Frame frame, int from, int to) {
    nodes[to] = nodes[from];
    relationships[to] = relationships[from];
    parents[to] = parents[from];
    if (frame.step.fold != null) {
      carried[to] = carried[from];
    }
  }

  /** Lets new states follow those that the top frame has kept. */
  void dropAbove(Frame frame) {
    top = frame.end;
  }

  /** Begins a frame with no states, in place of all from this depth on. */
  Frame open(Step step, int depth) {
    if (depth == frames.length) {
      meter.reserve((depth + 8L) * FRAME_BYTES);
      frames = Arrays.copyOf(frames, Meter.arrayLength(2L * depth + 8));
      for (int i = depth; i < frames.length; i++) {
        frames[i] = new Frame(step);
      }
    }
    Frame frame = frames[depth];
    if (frame.step != step) {
      frame.step = step;
    }
    anchors[step.index] = depth;
    top = depth == 0 ? 0 : frames[depth - 1].end;
    frame.first = top;
    frame.nextGroup = top;
    frame.end = top;
    frame.active = -1;
    return frame;
  }

  void push(Frame frame, int node, int relationship, int parent, @Nullable Object value) {
    if (top == nodes.length) {
      meter.reserve((long) top * STATE_BYTES);
      int length = Meter.arrayLength(2L * top);
      nodes = Arrays.copyOf(nodes, length);
      relationships = Arrays.copyOf(relationships, length);
      parents = Arrays.copyOf(parents, length);
      carried = Arrays.copyOf(carried, length);
    }
    nodes[top] = node;
    relationships[top] = relationship;
    parents[top] = parent;
    if (frame.step.fold != null) {
      carried[top] = value;
    }
    frame.end = ++top;
  }

  /** Loads a state into its frame, and its ancestors into theirs. */
  void activate(int depth, int state) {
    for (; depth >= 0 && frames[depth].active != state; state = parents[state], depth--) {
      Frame frame = frames[depth];
      frame.active = state;
      frame.relationship = relationships[state];
      if (frame.step.fold != null) {
        frame.carried = carried[state];
      }
    }
  }

  /** For after the frames' relationships have been set by other means. */
  void forgetActive(int depth) {
    for (int i = 0; i <= depth; i++) {
      frames[i].active = -1;
    }
  }

  void load(Step step, int depth, Binding binding) {
    for (Step.Load load : step.loads) {
      Frame frame = frame(load.place(), depth);
      if (load.isNode()) {
        binding.nodes[load.slot()] = frame.node;
      } else {
        binding.relationships[load.slot()] = frame.relationship;
      }
    }
  }

  /** Brings the states with the same node together. */
  void sortByNode(Frame frame) {
    int count = frame.end - frame.first;
    if (count > SHORT_SORT) {
      sortMany(frame, count);
      return;
    }
    for (int state = frame.first + 1; state < frame.end; state++) {
      for (int at = state; at > frame.first && nodes[at - 1] > nodes[at]; at--) {
        swap(frame, at - 1, at);
      }
    }
  }

  /** Keeps one of the group's states for each way in which later steps could tell them apart. */
  void thin(int depth) {
    Frame frame = frames[depth];
    Step.Place[] live = frame.step.live;
    if (live.length == 0 && frame.step.fold == null) {
      frame.groupEnd = frame.group + 1;
      return;
    }
    Frame before = frames[depth - 1];
    if (frame.step.ownIsLive && before.groupEnd - before.group == 1) {
      return;
    }
    Set<List<Object>> seen = live.length <= 2 && frame.step.fold == null ? null : new HashSet<>();
    int kept = frame.group;
    for (int state = frame.group; state < frame.groupEnd; state++) {
      activate(depth, state);
      if (seen == null ? seenPairs.add(pair(live, depth)) : seen.add(tuple(live, depth))) {
        swap(frame, kept++, state);
      }
      frame.active = -1;
      meter.tick(16);
    }
    seenPairs.clear();
    seenPairs.trim(64);
    frame.groupEnd = kept;
  }

  private long pair(Step.Place[] live, int depth) {
    return (long) frame(live[0], depth).relationship << Integer.SIZE
        | frame(live[live.length - 1], depth).relationship;
  }

  private List<Object> tuple(Step.Place[] live, int depth) {
    List<Object> tuple = new ArrayList<>();
    for (Step.Place place : live) {
      tuple.add(frame(place, depth).relationship);
    }
    if (frames[depth].step.fold != null) {
      tuple.add(requireNonNull(frames[depth].carried));
    }
    return tuple;
  }

  private void sortMany(Frame frame, int count) {
    if (count > LONG_SORT || frame.step.fold != null) {
      it.unimi.dsi.fastutil.Arrays.quickSort(
          frame.first,
          frame.end,
          (a, b) -> {
            meter.tick(2);
            return Integer.compare(nodes[a], nodes[b]);
          },
          (a, b) -> swap(frame, a, b));
      return;
    }
    if (sortKeys.length < count) {
      sortKeys = meter.longs(2L * count);
      spare = meter.ints(2L * count);
    }
    for (int i = 0; i < count; i++) {
      sortKeys[i] = (long) nodes[frame.first + i] << Integer.SIZE | (frame.first + i);
    }
    Arrays.sort(sortKeys, 0, count);
    permute(nodes, frame.first, count);
    permute(relationships, frame.first, count);
    permute(parents, frame.first, count);
    meter.tick(16 * count);
  }

  private void permute(int[] values, int first, int count) {
    for (int i = 0; i < count; i++) {
      spare[i] = values[(int) sortKeys[i]];
    }
    System.arraycopy(spare, 0, values, first, count);
  }

  private void swap(Frame frame, int a, int b) {
    IntArrays.swap(nodes, a, b);
    IntArrays.swap(relationships, a, b);
    IntArrays.swap(parents, a, b);
    if (frame.step.fold != null) {
      ObjectArrays.swap(carried, a, b);
    }
  }
}
