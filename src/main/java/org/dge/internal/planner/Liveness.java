package org.dge.internal.planner;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;

/**
 * Works out, from the steps' read sets alone, which choices among parallel relationships must stay
 * apart.
 */
final class Liveness {
  private Liveness() {}

  /** The frames up to the step's own whose relationship a later step reads. */
  static List<Place> after(Step step, List<Step> steps, List<List<Place>> reads, Meter meter) {
    Step.Turn turn = step.kind() == Step.Kind.EXIT ? null : step.turn();
    Map<Integer, List<Integer>> distances = turn == null ? Map.of() : distances(step, turn, steps);
    int again =
        turn == null ? step.index() + 1 : Math.min(step.index() + 1, turn.exit() - turn.hops());
    Set<Place> live = new LinkedHashSet<>();
    for (int reader = again; reader < steps.size(); reader++) {
      for (Place place : reads.get(reader)) {
        boolean standsOnce =
            place.anchor() != reader && !(turn != null && place.anchor() == turn.exit());
        if (standsOnce && place.anchor() <= step.index()) {
          live.add(place);
        } else if (!standsOnce) {
          distances.getOrDefault(place.anchor(), List.of()).stream()
              .filter(distance -> distance + place.offset() <= 0)
              .forEach(distance -> live.add(new Place(step.index(), distance + place.offset())));
        }
      }
      meter.tick(8 + reads.get(reader).size());
    }
    return List.copyOf(live);
  }

  /**
   * How many frames after this step each of its part's steps can stand, as far as any could look
   * back.
   */
  private static Map<Integer, List<Integer>> distances(
      Step from, Step.Turn turn, List<Step> steps) {
    Map<Integer, List<Integer>> distances = new HashMap<>();
    Step step = from;
    for (int distance = 1; distance <= 2 * turn.hops() + 1; distance++) {
      if (step.endsRepetition()) {
        distances.computeIfAbsent(turn.exit(), unused -> new ArrayList<>()).add(distance);
      }
      step = steps.get(step.next());
      distances.computeIfAbsent(step.index(), unused -> new ArrayList<>()).add(distance);
    }
    return distances;
  }
}
