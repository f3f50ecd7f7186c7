package org.dge.internal.engine.walk;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;

/** Turns the stack's loaded states into a match of the problem, and puts that to its last tests. */
final class Assembler {
  private final WalkStack walk;
  private final Binding binding;
  private final Layout layout;
  private final Stage[] vertices;
  private final Stage[] edges;
  private final List<List<WalkPlan.Stretch>> repeats;
  private final Constraint[] whole;
  private final int lastEdge;

  Assembler(WalkStack walk) {
    WalkPlan plan = walk.loaded.plan;
    this.walk = walk;
    this.binding = walk.binding;
    this.layout = walk.loaded.arguments.problem().layout();
    this.vertices = stages(plan.assembly().vertices());
    this.edges = stages(plan.assembly().edges());
    this.repeats = plan.assembly().repeats();
    this.lastEdge = plan.assembly().edges().indexOf(plan.steps().size() - 1);
    this.whole = new Constraint[plan.whole().size()];
    Arrays.setAll(whole, i -> walk.loaded.arguments.constraints().get(plan.whole().get(i)));
  }

  /** The step after which all these fixed elements are bound, or null if there are none. */
  @Nullable Stage lastToBind(List<Element> elements) {
    return elements.stream()
        .map(element -> (element.isNode() ? vertices : edges)[element.index()])
        .max(Comparator.comparingInt(stage -> stage.step.index()))
        .orElse(null);
  }

  /** The fixed elements that the frames up to this depth have. */
  Binding fixed(int depth) {
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      binding.nodes[vertex] = walk.frame(Math.min(depth, vertices[vertex].depth)).node;
    }
    for (int edge = 0; edge < edges.length; edge++) {
      binding.relationships[edge] = walk.frame(Math.min(depth, edges[edge].depth)).relationship;
    }
    return binding;
  }

  /** After {@link #fixed}, for another state of the last step's frame. */
  void rewriteLast(Frame frame) {
    int vertex = frame.stage.step.move().vertex();
    if (vertex != Step.NONE && vertex < vertices.length) {
      binding.nodes[vertex] = frame.node;
    }
    if (lastEdge >= 0) {
      binding.relationships[lastEdge] = frame.relationship;
    }
  }

  Binding whole() {
    for (int repeat = 0; repeat < repeats.size(); repeat++) {
      binding.pathNodes[repeat].clear();
      binding.pathRelationships[repeat].clear();
      for (WalkPlan.Stretch stretch : repeats.get(repeat)) {
        append(stretch, binding.pathNodes[repeat], binding.pathRelationships[repeat]);
      }
    }
    return fixed(Integer.MAX_VALUE);
  }

  boolean passesWhole() {
    if (whole.length > 0) {
      whole();
    }
    for (Constraint constraint : whole) {
      if (!layout.holdsThroughout(constraint.reads(), binding, constraint::holds)
          && !(walk.guide != null && constraint.isShard())) {
        return false;
      }
    }
    return true;
  }

  boolean wholeReadsRelationships() {
    return Arrays.stream(whole).anyMatch(Constraint::readsRelationships);
  }

  private void append(WalkPlan.Stretch stretch, IntArrayList nodes, IntArrayList relationships) {
    Stage stage = walk.stages[stretch.step()];
    Step.Turn turn = stage.step.turn();
    int last = turn == null ? stage.depth : stage.depth - 1;
    int length = turn == null ? 1 : walk.frame(last).repetitions * turn.hops();
    int origin =
        walk.frame(
                turn == null
                    ? requireNonNull(stage.from)
                    : new Stage.Spot(walk.stages[turn.enter()], 0))
            .node;
    if (nodes.isEmpty()) {
      nodes.add(stretch.forwards() ? origin : walk.frame(last).node);
    }
    for (int hop = 0; hop < length; hop++) {
      int depth = stretch.forwards() ? last - length + 1 + hop : last - hop;
      relationships.add(walk.frame(depth).relationship);
      nodes.add(
          stretch.forwards()
              ? walk.frame(depth).node
              : hop == length - 1 ? origin : walk.frame(depth - 1).node);
    }
    walk.meter.tick(length);
  }

  private Stage[] stages(List<Integer> steps) {
    Stage[] stages = new Stage[steps.size()];
    Arrays.setAll(stages, i -> walk.stages[steps.get(i)]);
    return stages;
  }
}
