package org.dge.internal.pattern;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Element;
import org.dge.internal.sets.UnionFind;

/**
 * Writes out some of a pattern's repeated parts. Node patterns that then stand side by side become
 * one node, which must satisfy them all.
 */
public final class Expansion {
  /** In place of a number of repetitions: the part stays, with one at least. */
  public static final int KEEP = -1;

  /** The name of a list that stands for a group's or a path's members, and that nobody wrote. */
  public static final String MEMBERS = "members";

  private final Pattern pattern;
  private final int[] repetitions;
  private final PatternBuilder builder;
  private final int[] vertexOf;
  private final int[] keptAs;

  // For each part that is written out, its nodes from end to end, and its relationships.
  private final List<IntArrayList> nodes = new ArrayList<>();
  private final List<IntArrayList> relationships = new ArrayList<>();

  private Expansion(Pattern pattern, int[] repetitions) {
    this.pattern = pattern;
    this.builder = new PatternBuilder();
    this.repetitions = repetitions;
    this.vertexOf = new int[pattern.nodes().size()];
    this.keptAs = new int[repetitions.length];
  }

  /** The nodes keep their order, and those inside the parts follow, part by part. */
  public static Pattern of(Pattern pattern, int[] repetitions, Meter meter) {
    Expansion expansion = new Expansion(pattern, repetitions);
    expansion.addFixed();
    for (int repeat = 0; repeat < repetitions.length; repeat++) {
      expansion.addRepeat(repeat, meter);
    }
    pattern.conditions().forEach(condition -> expansion.require(condition, meter));
    pattern
        .outputs()
        .forEach(
            output ->
                expansion.builder.output(
                    output.column(), output.key(), expansion.translate(output.value(), 0)));
    meter.tick(64 * pattern.outputs().size());
    return expansion.builder.build();
  }

  private void addFixed() {
    UnionFind merged = new UnionFind(vertexOf.length);
    for (int index = 0; index < repetitions.length; index++) {
      if (repetitions[index] == 0) {
        merged.join(pattern.repeats().get(index).left(), pattern.repeats().get(index).right());
      }
    }
    for (int vertex = 0; vertex < vertexOf.length; vertex++) {
      Pattern.Node node = pattern.nodes().get(vertex);
      int lowest = merged.find(vertex);
      vertexOf[vertex] =
          lowest == vertex ? builder.addHiddenNode(node.key()).index() : vertexOf[lowest];
      builder.requireLabels(vertexOf[vertex], node.labels());
    }
    pattern
        .relationships()
        .forEach(link -> add(link, vertexOf[link.start()], vertexOf[link.end()]));
  }

  private int add(Pattern.Relationship like, int start, int end) {
    return builder.addHiddenRelationship(like.between(start, end)).index();
  }

  private void addRepeat(int index, Meter meter) {
    Pattern.Repeat repeat = pattern.repeats().get(index);
    IntArrayList along = IntArrayList.of(vertexOf[repeat.left()]);
    nodes.add(along);
    relationships.add(new IntArrayList());
    if (repetitions[index] == KEEP) {
      keptAs[index] = builder.nextRepeat();
      builder.addRepeat(
          repeat
              .between(vertexOf[repeat.left()], vertexOf[repeat.right()])
              .times(Math.max(1, repeat.min()), repeat.max()));
      return;
    }
    int length = repetitions[index] * repeat.hops();
    for (int hop = 0; hop < length; hop++) {
      int place = hop % repeat.hops();
      Pattern.Node node = repeat.nodes().get(place + 1);
      along.add(
          hop == length - 1 ? vertexOf[repeat.right()] : builder.addHiddenNode(node.key()).index());
      builder.requireLabels(
          along.getInt(hop), place == 0 ? repeat.nodes().get(0).labels() : LabelExpr.UNRESTRICTED);
      builder.requireLabels(along.getInt(hop + 1), node.labels());
      Pattern.Relationship link = repeat.relationships().get(place);
      relationships
          .get(index)
          .add(
              add(
                  link,
                  along.getInt(hop - place + link.start()),
                  along.getInt(hop - place + link.end())));
      meter.tick(64);
    }
  }

  private void require(Expr condition, Meter meter) {
    int turns = 1;
    for (Element element : condition.elements()) {
      if (element.varies() && repetitions[element.repeat()] != KEEP) {
        turns = repetitions[element.repeat()] - (element.isPaired() ? 1 : 0);
      }
    }
    for (int turn = 0; turn < turns; turn++) {
      builder.require(translate(condition, turn));
      meter.tick(256);
    }
  }

  private Expr translate(Expr whole, int turn) {
    return whole.rewrite(
        expr -> {
          if (expr instanceof Expr.Group group) {
            return group(group.element());
          } else if (expr instanceof Expr.Between between) {
            return between(between.repeat());
          }
          return expr instanceof Expr.Path path
              ? path(path)
              : expr.withElements(element -> element(element, turn));
        });
  }

  private Element element(Element element, int turn) {
    int repeat = element.repeat();
    if (element.isFixed()) {
      return element.isNode() ? Element.node(vertexOf[element.index()]) : element;
    } else if (repetitions[repeat] == KEEP) {
      return new Element(element.isNode(), element.index(), keptAs[repeat], element.role());
    }
    int place =
        element.repetition(turn, repetitions[repeat]) * pattern.repeats().get(repeat).hops()
            + element.index();
    return element.isNode()
        ? Element.node(nodes.get(repeat).getInt(place))
        : Element.relationship(relationships.get(repeat).getInt(place));
  }

  private Expr group(Element each) {
    int count = repetitions[each.repeat()];
    return count == KEEP
        ? new Expr.Group(element(each, 0))
        : list(IntStream.range(0, count).mapToObj(turn -> element(each, turn)));
  }

  private Expr between(int repeat) {
    IntArrayList along = nodes.get(repeat);
    return repetitions[repeat] == KEEP
        ? new Expr.Between(keptAs[repeat])
        : list(
            IntStream.range(1, along.size() - 1)
                .mapToObj(place -> Element.node(along.getInt(place))));
  }

  static Expr list(Stream<Element> elements) {
    return Expr.of(Operator.LIST, MEMBERS, elements.<Expr>map(Expr.Variable::new).toList());
  }

  private Expr path(Expr.Path path) {
    List<Expr.Leg> legs = new ArrayList<>();
    for (Expr.Leg leg : path.legs()) {
      if (!leg.repeated() || repetitions[leg.index()] == KEEP) {
        legs.add(
            new Expr.Leg(
                leg.repeated(),
                leg.repeated() ? keptAs[leg.index()] : leg.index(),
                vertexOf[leg.to()]));
      } else {
        IntArrayList links = relationships.get(leg.index());
        for (int hop = 0; hop < links.size(); hop++) {
          legs.add(new Expr.Leg(false, links.getInt(hop), nodes.get(leg.index()).getInt(hop + 1)));
        }
      }
    }
    return new Expr.Path(vertexOf[path.start()], List.copyOf(legs));
  }
}
