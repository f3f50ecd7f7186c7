package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Page;

/** The ways to give a complete node mapping its relationships, found by taking its steps again. */
final class Choices {
  private static final int BACKTRACKS_BEFORE_MEMO = 64;
  private static final int MOST_REMEMBERED = 1 << 14;
  private static final int BYTES_PER_FAILURE = 192;

  private final WalkStack walk;
  private final Expander expander;
  private final IntArrayList cursors = new IntArrayList();

  /** What later steps read, for the choices from which none of them came through. */
  private final Set<List<Object>> failed = new HashSet<>();

  private final long patience;
  private int charged;
  private int last;
  private long backtracks;

  /** The frames up to this depth are part of a choice that came through. */
  private int proven;

  Choices(WalkStack walk, Expander expander) {
    this.walk = walk;
    this.expander = expander;
    boolean merges = walk.loaded.plan.keeping().get(0).apart() != null;
    this.patience =
        !merges ? Long.MAX_VALUE : walk.loaded.tuning.forced() ? 0 : BACKTRACKS_BEFORE_MEMO;
  }

  /** Loads the first choice into the frames up to {@code depth}. */
  boolean first(int depth) {
    begin(depth);
    walk.forgetActive(depth);
    return solve(0, 0, true);
  }

  boolean next() {
    return solve(0, last, false);
  }

  /** Whether an earlier batch of some frame has come to the same mapping. */
  boolean cameBefore(int depth) {
    begin(depth);
    boolean found = false;
    for (int split = depth; split > 0 && !found; split--) {
      Frame frame = walk.frame(split);
      for (int parent = frame.fruitfulTo - 1;
          frame.fruitfulTo > 0 && parent >= frame.fruitfulFrom && !found;
          parent--) {
        walk.activate(split - 1, parent);
        found = solve(split, split, true);
      }
      if (frame.fruitfulTo > 0) {
        walk.forgetActive(depth);
      }
    }
    return found;
  }

  private void begin(int depth) {
    last = depth;
    proven = -1;
    backtracks = 0;
    cursors.size(depth + 1);
    if (!failed.isEmpty()) {
      failed.clear();
    }
  }

  private boolean solve(int floor, int depth, boolean fresh) {
    while (depth >= floor && depth <= last) {
      Frame frame = walk.frame(depth);
      if (!fresh && depth > proven && ++backtracks > patience && failed.size() < MOST_REMEMBERED) {
        remember(frame);
      }
      proven = Math.min(proven, depth - 1);
      fresh = advance(frame, fresh);
      depth += fresh ? 1 : -1;
      walk.meter.tick(16);
    }
    proven = fresh ? last : -1;
    return fresh;
  }

  private boolean advance(Frame frame, boolean fresh) {
    Stage stage = frame.stage;
    if (stage.kind != Step.Kind.CROSS) {
      return fresh && expander.admits(frame);
    }
    stage.depth = frame.depth;
    int from = walk.frame(requireNonNull(stage.from)).node;
    Page page = walk.page(frame);
    int end = page.end(frame.node);
    for (int entry =
            fresh ? page.seek(page.start(frame.node), end, from) : cursors.getInt(frame.depth) + 1;
        entry < end && page.neighbour(entry) == from;
        entry++) {
      walk.meter.tick(8);
      frame.relationship = page.relationship(entry);
      if (stage.hop.servesBackwards(page.kind(entry), frame.node, from)
          && expander.admits(frame)
          && (failed.isEmpty() || !failed.contains(signature(frame)))) {
        cursors.set(frame.depth, entry);
        return true;
      }
    }
    return false;
  }

  private void remember(Frame frame) {
    if (frame.stage.kind == Step.Kind.CROSS
        && failed.add(signature(frame))
        && failed.size() > charged) {
      walk.meter.reserve(BYTES_PER_FAILURE);
      charged++;
    }
  }

  private List<Object> signature(Frame frame) {
    Stage stage = frame.stage;
    stage.depth = frame.depth;
    Stage.Spot[] live =
        walk.loaded.plan.keeping().get(stage.step.index()).live().stream()
            .map(walk::spot)
            .toArray(Stage.Spot[]::new);
    List<Object> signature = Merger.signature(frame, live, stage.fold != null, walk);
    signature.add(frame.depth);
    return signature;
  }
}
