package org.dge.internal.engine.walk;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Guide;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/** One thread's stack of frames, and all else that the parts of its walk share. */
public final class WalkStack {
  private static final int FRAME_BYTES = 144;

  public final LoadedWalk loaded;

  final Binding binding;
  public final Meter meter;
  public final States states;
  public final Stage[] stages;

  /** The nodes that are on the stack. */
  public final SparseBitSet taken;

  /** The only nodes and pairs to try, or null for all. */
  @Nullable Guide guide;

  /** Null if the graph is whole. */
  @Nullable Frontier frontier;

  private final Graph graph;
  private final Map<Object, Object> shared = new HashMap<>();
  private Frame[] frames = new Frame[16];
  private int made;

  WalkStack(LoadedWalk loaded, Meter meter) {
    WalkPlan plan = loaded.plan;
    this.loaded = loaded;
    this.graph = loaded.arguments.problem().graph();
    this.binding = loaded.arguments.problem().layout().newBinding(meter);
    this.meter = meter;
    this.taken = new SparseBitSet(graph.nodeRange(), meter);
    this.states = new States(meter);
    this.stages = new Stage[plan.steps().size()];
    Arrays.setAll(stages, index -> new Stage(plan.steps().get(index)));
  }

  /** The step as this thread takes it. Most short walks never come to most of their steps. */
  public Stage ready(Stage stage) {
    if (!stage.isReady) {
      stage.prepare(this);
    }
    return stage;
  }

  public int nodeRange() {
    return graph.nodeRange();
  }

  /**
   * The entries of a node on the stack. On a part of the graph, it has those that steps asked for.
   */
  public Page page(Frame frame) {
    return graph.page(frame.node);
  }

  public int degree(Frame frame) {
    return graph.degree(frame.node);
  }

  public Frame frame(int depth) {
    return frames[depth];
  }

  public Frame frame(Stage.Spot spot) {
    return frames[spot.anchor().depth + spot.offset()];
  }

  public Stage.Spot spot(Place place) {
    return new Stage.Spot(stages[place.anchor()], place.offset());
  }

  /** Gives the frame at this depth to a step, in place of all from there on. */
  public Frame open(Stage stage, int depth) {
    if (depth == made) {
      meter.reserve(FRAME_BYTES);
      frames =
          depth < frames.length ? frames : Arrays.copyOf(frames, Meter.arrayLength(2L * depth));
      frames[made++] = new Frame(depth, stage);
    }
    Frame frame = frames[depth];
    if (frame.stage != stage) {
      frame.stage = stage;
    }
    stage.depth = depth;
    return frame;
  }

  /** Loads a state into its frame, and its ancestors into theirs. */
  void activate(int depth, int state) {
    for (; depth >= 0 && frames[depth].active != state; state = states.parents[state], depth--) {
      Frame frame = frames[depth];
      frame.active = state;
      frame.relationship = states.relationships[state];
      frame.key = states.keys[state];
      if (frame.stage.fold != null) {
        frame.carried = states.carried(state);
      }
    }
  }

  /** For after the frames' relationships have been set by other means. */
  void forgetActive(int depth) {
    for (int i = 0; i <= depth; i++) {
      frames[i].active = -1;
    }
  }

  /** What the pruners of several steps keep together. */
  public <T> T shared(Object key, Class<T> type, Supplier<T> make) {
    return type.cast(shared.computeIfAbsent(key, unused -> make.get()));
  }
}
