package org.dge.internal.engine.walk.prune;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.dge.internal.engine.walk.Frame;
import org.dge.internal.engine.walk.Pruner;
import org.dge.internal.engine.walk.Stage;
import org.dge.internal.engine.walk.WalkStack;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Induced;

/** Drops a new node that touches an earlier one which can get no further link. */
final class EarlyInduced implements Pruner.OfNodes {
  private final WalkStack walk;
  private final boolean[] counted;

  /** The bound nodes that a step is still to leave from, or to end at. */
  private final Stage.Spot[] open;

  EarlyInduced(Stage stage, WalkStack walk) {
    int index = stage.step.index();
    this.walk = walk;
    this.counted = requireNonNull(walk.loaded.arguments.problem().find(Induced.class)).kinds();
    this.open =
        walk.loaded.plan.steps().stream()
            .filter(step -> step.index() > index)
            .flatMap(step -> Stream.of(step.move().from(), step.move().target()))
            .filter(place -> place != null && place.anchor() < index)
            .distinct()
            .map(walk::spot)
            .toArray(Stage.Spot[]::new);
  }

  static boolean suits(Pruning.Site site) {
    return site.induced() && site.step().kind() == Step.Kind.CROSS;
  }

  @Override
  public boolean enters(Frame frame) {
    if (walk.taken.contains(frame.node)) {
      return true;
    }
    int from = walk.frame(requireNonNull(frame.stage.from)).node;
    Page page = walk.page(frame);
    walk.meter.tick(walk.degree(frame));
    for (int entry = page.start(frame.node); entry < page.end(frame.node); entry++) {
      int other = page.neighbour(entry);
      if (counted[page.kind(entry)]
          && other != from
          && walk.taken.contains(other)
          && !isOpen(other)) {
        return false;
      }
    }
    return true;
  }

  private boolean isOpen(int node) {
    for (Stage.Spot spot : open) {
      if (walk.frame(spot).node == node) {
        return true;
      }
    }
    return false;
  }
}
