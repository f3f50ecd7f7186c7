package org.dge.internal.planner;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Element;

/** Where in the stack the steps of a finished draft have each element. */
final class Places {
  private final Draft draft;
  private final Outline outline;

  // For each link, its first and its last step.
  private final int[] firstStep;
  private final int[] lastStep;

  Places(Draft draft) {
    this.draft = draft;
    this.outline = draft.basis.outline();
    this.firstStep = new int[outline.links().size()];
    this.lastStep = new int[outline.links().size()];
    Arrays.fill(firstStep, Step.NONE);
    for (int index = 0; index < draft.steps().size(); index++) {
      int link = draft.steps().get(index).link;
      if (link != Step.NONE) {
        firstStep[link] = firstStep[link] == Step.NONE ? index : firstStep[link];
        lastStep[link] = index;
      }
    }
  }

  int firstStep(int link) {
    return firstStep[link];
  }

  int lastStep(int link) {
    return lastStep[link];
  }

  Place ofVertex(int vertex) {
    return new Place(draft.stepOf(vertex), 0);
  }

  Place.Read read(Element element, int reader) {
    return new Place.Read(of(element, reader), element.isNode());
  }

  Range range(Implications.Bounds bounds, int reader) {
    return new Range(
        bounds.key().element().isNode(), bounds.key().column(), bounds(bounds.needed(), reader));
  }

  Range rangeWithWeakerBounds(Implications.Bounds bounds, int reader) {
    Range own = range(bounds, reader);
    return new Range(
        own.onNode(),
        own.column(),
        own.bounds(),
        bounds(bounds.all(), reader).stream()
            .filter(bound -> !own.bounds().contains(bound))
            .toList());
  }

  private List<Range.Bound> bounds(List<Implications.Side> sides, int reader) {
    return sides.stream()
        .map(
            side ->
                new Range.Bound(
                    side.upper(),
                    side.other() == null ? null : read(side.other().element(), reader),
                    side.other() == null ? -1 : side.other().column(),
                    side.implied().fact().chain()))
        .distinct()
        .toList();
  }

  private Place of(Element element, int reader) {
    if (element.isFixed()) {
      return element.isNode()
          ? ofVertex(element.index())
          : new Place(firstStep[element.index()], 0);
    }
    int link = element.repeat();
    DraftStep step = draft.steps().get(reader);
    boolean forwards = draft.steps().get(firstStep[link]).forwards;
    int hops = outline.links().get(link).hops().size();
    int onTheWay = forwards ? element.index() + (element.isNode() ? 0 : 1) : hops - element.index();
    if (element.varies()) {
      boolean previous = element.role() == (forwards ? Element.Role.EARLIER : Element.Role.LATER);
      return new Place(reader, onTheWay - step.hop - 1 - (previous ? hops : 0));
    }
    // Each step of the opening repetition stands once, and so does the exit after the last.
    return (element.role() == Element.Role.FIRST) == forwards
        ? new Place(firstStep[link] + onTheWay, 0)
        : new Place(lastStep[link], onTheWay - hops - 1);
  }
}
