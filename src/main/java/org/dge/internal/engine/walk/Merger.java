package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Fold;
import org.jspecify.annotations.Nullable;

/** Groups a new frame's states by node, and merges those that no later step could tell apart. */
final class Merger {
  private static final int FEW_STATES = 16;
  private static final int BYTES_PER_SIGNATURE = 128;

  private final WalkStack walk;
  private final States states;
  private final boolean groups;
  private final Stage.Spot[] @Nullable [] apart;
  private final long[] signatures = new long[FEW_STATES];

  Merger(WalkStack walk) {
    this.walk = walk;
    this.states = walk.states;
    this.groups = walk.loaded.plan.choosing() != WalkPlan.Choosing.EACH;
    this.apart = new Stage.Spot[walk.stages.length][];
  }

  /** Works on the states from the frame's first up to the top. */
  void merge(Frame frame, boolean severalParents) {
    if (!groups) {
      return;
    }
    Stage stage = frame.stage;
    if (severalParents || stage.step.filter().seeks()) {
      states.sortByNode(frame.first, states.top);
    }
    Stage.Spot[] spots = spotsOf(stage);
    if (spots == null
        || (!severalParents
            && spots.length > 0
            && spots[0].anchor() == stage
            && spots[0].offset() == 0)) {
      return;
    }
    int kept = frame.first;
    for (int group = frame.first, end = states.top, next; group < end; group = next) {
      for (next = group + 1; next < end && states.nodes[next] == states.nodes[group]; ) {
        next++;
      }
      if (next - group == 1) {
        states.move(group, kept++);
      } else if (spots.length > 2 || (stage.fold != null && stage.fold.isExact())) {
        kept = mergeByLists(frame, spots, group, next, kept);
      } else {
        kept = mergeByPairs(frame, spots, group, next, kept);
      }
    }
    walk.meter.tick(4 * (states.top - frame.first));
    states.top = kept;
  }

  /** All that later steps read of the frame's loaded state. */
  static List<Object> signature(
      Frame frame, Stage.Spot[] spots, boolean withCarried, WalkStack walk) {
    List<Object> signature = new ArrayList<>(spots.length + 2);
    for (Stage.Spot spot : spots) {
      signature.add(walk.frame(spot).relationship);
    }
    if (withCarried) {
      signature.add(requireNonNull(frame.carried));
    }
    return signature;
  }

  /** The step's own frame comes first, if it is among them. */
  private Stage.Spot @Nullable [] spotsOf(Stage stage) {
    int index = stage.step.index();
    List<Place> places = walk.loaded.plan.keeping().get(index).apart();
    if (apart[index] == null && places != null) {
      apart[index] =
          places.stream()
              .sorted(Comparator.comparing(place -> !place.equals(new Place(index, 0))))
              .map(walk::spot)
              .toArray(Stage.Spot[]::new);
    }
    return apart[index];
  }

  private int mergeByPairs(Frame frame, Stage.Spot[] spots, int group, int end, int first) {
    Long2IntOpenHashMap many =
        end - group > FEW_STATES && spots.length > 0 ? new Long2IntOpenHashMap() : null;
    int kept = first;
    for (int state = group; state < end; state++) {
      long signature = 0;
      if (spots.length > 0) {
        load(frame, state);
        signature =
            (long) walk.frame(spots[0]).relationship << Integer.SIZE
                | walk.frame(spots[spots.length - 1]).relationship;
      }
      int twin = many == null ? first : many.getOrDefault(signature, kept);
      while (many == null && twin < kept && signatures[twin - first] != signature) {
        twin++;
      }
      if (twin == kept && many == null) {
        signatures[kept - first] = signature;
      } else if (twin == kept && many != null) {
        many.put(signature, kept);
      }
      kept = absorb(frame, state, twin, kept);
    }
    return kept;
  }

  private int mergeByLists(Frame frame, Stage.Spot[] spots, int group, int end, int first) {
    Map<List<Object>, Integer> seen = new HashMap<>();
    Fold fold = frame.stage.fold;
    long bytes =
        end - group > FEW_STATES
            ? (long) (end - group) * (BYTES_PER_SIGNATURE + 20 * spots.length)
            : 0;
    walk.meter.reserve(bytes);
    int kept = first;
    for (int state = group; state < end; state++) {
      load(frame, state);
      Integer twin =
          seen.putIfAbsent(signature(frame, spots, fold != null && fold.isExact(), walk), kept);
      kept = absorb(frame, state, twin == null ? kept : twin, kept);
      walk.meter.tick(32);
    }
    walk.meter.release(bytes);
    return kept;
  }

  private void load(Frame frame, int state) {
    frame.active = -1;
    walk.activate(frame.depth, state);
  }

  /** Keeps the state if its twin is the next free place. Returns the free place after that. */
  private int absorb(Frame frame, int state, int twin, int free) {
    if (twin == free) {
      states.move(state, free);
      return free + 1;
    }
    states.weights[twin] = Counts.plus(states.weights[twin], states.weights[state]);
    Fold fold = frame.stage.fold;
    if (fold != null && !fold.isExact()) {
      Object milder =
          fold.milder(requireNonNull(states.carried(twin)), requireNonNull(states.carried(state)));
      states.carry(twin, milder, fold.bytes(milder));
    }
    return free;
  }
}
