package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Starts;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/**
 * All that a walk can come to, and so all that its constraints can be asked about. It spreads from
 * the starts along the steps, past every test but those on one element that need nothing loaded.
 */
public final class Footprint implements Domains {
  private final List<Step> steps;
  private final PlanArguments arguments;
  private final Graph graph;
  private final Binding binding;
  private final Meter meter;
  private final SparseBitSet[] nodes;
  private final SparseBitSet[] relationships;
  private long budget;

  private Footprint(WalkPlan plan, PlanArguments arguments, long budget, Meter meter) {
    this.steps = plan.steps();
    this.arguments = arguments;
    this.graph = arguments.problem().graph();
    this.binding = arguments.problem().layout().newBinding(meter);
    this.meter = meter;
    this.budget = budget;
    this.nodes = new SparseBitSet[steps.size()];
    this.relationships = new SparseBitSet[steps.size()];
    Arrays.setAll(nodes, step -> new SparseBitSet(graph.nodeRange(), meter));
    Arrays.setAll(relationships, step -> new SparseBitSet(graph.relationshipRange(), meter));
  }

  /** Null if it takes more steps than the budget. */
  public static @Nullable Footprint within(
      long budget, WalkPlan plan, PlanArguments arguments, Starts starts, Meter meter) {
    Footprint footprint = new Footprint(plan, arguments, budget, meter);
    for (Step step : plan.steps()) {
      if (step.kind() == Step.Kind.START) {
        footprint.start(step, starts);
      } else if (step.turn() == null) {
        footprint.cross(step, footprint.nodesAt(step.move().from()));
      } else if (step.kind() == Step.Kind.ENTER) {
        footprint.repeat(step, requireNonNull(step.turn()));
      }
    }
    return footprint.budget < 0 ? null : footprint;
  }

  @Override
  public long size(Element element) {
    return setsOf(element).mapToLong(SparseBitSet::size).sum();
  }

  @Override
  public void forEach(Element element, IntConsumer action) {
    setsOf(element).forEach(set -> set.forEachAscending(number -> action.accept((int) number)));
  }

  private Stream<SparseBitSet> setsOf(Element element) {
    Element each = element.isFixed() ? element : element.as(Element.Role.EACH);
    return steps.stream()
        .filter(step -> step.move().standsFor().contains(each))
        .map(step -> (element.isNode() ? nodes : relationships)[step.index()]);
  }

  private IntArrayList nodesAt(@Nullable Place place) {
    return IntArrayList.wrap(nodes[requireNonNull(place).anchor()].toArray());
  }

  private void start(Step step, Starts starts) {
    long size = starts.size(step.move().vertex());
    List<Step.Check> checks = checksOnCandidate(step);
    budget -= size;
    for (long place = 0; place < size && budget >= 0; place++) {
      int node = starts.node(step.move().vertex(), place);
      if (passes(checks, node, -1)) {
        nodes[step.index()].add(node);
      }
      meter.tick(4);
    }
  }

  private void repeat(Step enter, Step.Turn turn) {
    IntArrayList frontier = nodesAt(enter.move().from());
    frontier.forEach(nodes[enter.index()]::add);
    Step step = steps.get(enter.next());
    for (long hops = (long) turn.max() * turn.hops();
        hops > 0 && !frontier.isEmpty() && budget >= 0;
        hops--) {
      frontier = cross(step, frontier);
      if (step.endsRepetition()) {
        frontier.forEach(nodes[turn.exit()]::add);
      }
      step = steps.get(step.next());
    }
  }

  /** Returns the nodes that are new to the step. */
  private IntArrayList cross(Step step, IntArrayList from) {
    boolean[] kinds = Kinds.table(step.move().kinds(), graph.traits().kindCount());
    Place target = step.turn() == null ? step.move().target() : null;
    List<Step.Check> checks = checksOnCandidate(step);
    IntArrayList added = new IntArrayList();
    for (int i = 0; i < from.size() && budget >= 0; i++) {
      int node = from.getInt(i);
      Page page = graph.page(node);
      budget -= graph.degree(node);
      for (int entry = page.start(node); entry < page.end(node) && budget >= 0; entry++) {
        int neighbour = page.neighbour(entry);
        if (Kinds.fits(kinds, page.kind(entry), neighbour == node)
            && (target == null || nodes[target.anchor()].contains(neighbour))
            && passes(checks, neighbour, page.relationship(entry))) {
          relationships[step.index()].add(page.relationship(entry));
          if (nodes[step.index()].add(neighbour)) {
            added.add(neighbour);
          }
        }
        meter.tick(4);
      }
    }
    return added;
  }

  /** The walk makes these before any test that needs loading. */
  private List<Step.Check> checksOnCandidate(Step step) {
    return step.filter().checks().stream()
        .filter(
            check ->
                !check.needsLoading()
                    && !arguments.constraints().get(check.constraint()).isShard()
                    && check.reads().stream()
                        .allMatch(read -> read.place().equals(new Place(step.index(), 0))))
        .toList();
  }

  private boolean passes(List<Step.Check> checks, int node, int relationship) {
    for (Step.Check check : checks) {
      for (Element element : check.elements()) {
        binding.slots(element.isNode())[arguments.problem().layout().slot(element)] =
            element.isNode() ? node : relationship;
      }
      if (!arguments.constraints().get(check.constraint()).wouldHold(binding)) {
        return false;
      }
    }
    return true;
  }
}
