package org.dge.internal.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.expression.Sources;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Touching;
import org.dge.internal.resolve.Variant;
import org.dge.internal.sets.Bits;
import org.dge.internal.store.Labels;
import org.dge.internal.store.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;

/**
 * Finds the top rows by a sum of values without visiting every match (after Fagin, Lotem and Naor,
 * "Optimal Aggregation Algorithms for Middleware", 2001). A match with none of the most extreme
 * values has a bounded sum. So it searches from ever more of them, until the last row kept beats
 * that bound.
 */
final class Thresholds {
  private static final int SAMPLES = 1 << 14;
  private static final int GROWTH = 8;

  /** From more than this part of the elements, a whole search is as quick. */
  private static final int MOST_PART = 6;

  /** Far above what adding in another order could change. */
  private static final double ROUNDING = 1e-9;

  /** Times the sum of all factors, larger values could overflow. */
  private static final double LARGEST = 0x1p52;

  private final Graph graph;
  private final Column column;
  private final boolean onNodes;
  private final int sign;
  private final Terms terms;
  private final boolean[] fits;
  private final Meter meter;
  private final double[] sample;

  /** Signed so that more is better: elements from this value on are seeds. */
  private double cut;

  /**
   * A constant plus values of one property, whose positive factors add up to between {@code least}
   * and {@code most}.
   */
  private record Terms(
      Expr.@Nullable Property property,
      Set<Element> elements,
      double least,
      double most,
      double constant) {
    static @Nullable Terms of(Expr expr, Pattern pattern) {
      List<Expr> parts = expr.parts();
      if (expr instanceof Expr.Property property) {
        return new Terms(property, Set.of(property.element()), 1, 1, 0);
      } else if (expr instanceof Expr.Constant constant
          && constant.value() instanceof NumberValue number) {
        return new Terms(null, Set.of(), 0, 0, number.doubleValue());
      } else if (expr.as(Operator.REDUCE) != null
          && parts.get(3) instanceof Expr.Group group
          && parts.get(4).as(Operator.ADD) != null
          && parts.get(4).parts().contains(parts.get(0))) {
        Pattern.Repeat repeat = pattern.repeats().get(group.element().repeat());
        Terms each =
            of(
                parts
                    .get(4)
                    .parts()
                    .get(1 - parts.get(4).parts().indexOf(parts.get(0)))
                    .replace(parts.get(2), new Expr.Variable(group.element())),
                pattern);
        return each == null || each.constant != 0 || repeat.max() == Pattern.UNBOUNDED
            ? null
            : new Terms(
                    each.property,
                    each.elements,
                    each.least * repeat.min(),
                    each.most * repeat.max(),
                    0)
                .plus(of(parts.get(1), pattern));
      }
      Terms left =
          expr.as(Operator.ADD) != null || expr.as(Operator.MULTIPLY) != null
              ? of(parts.get(0), pattern)
              : null;
      Terms right = left == null ? null : of(parts.get(1), pattern);
      if (left == null || right == null) {
        return null;
      }
      return expr.as(Operator.ADD) != null
          ? left.plus(right)
          : left.property == null ? right.times(left) : left.times(right);
    }

    private @Nullable Terms plus(@Nullable Terms other) {
      if (other == null
          || (property != null
              && other.property != null
              && !(property.key().equals(other.property.key())
                  && property.element().isNode() == other.property.element().isNode()))) {
        return null;
      }
      return new Terms(
          property == null ? other.property : property,
          Stream.concat(elements.stream(), other.elements.stream()).collect(Collectors.toSet()),
          least + other.least,
          most + other.most,
          constant + other.constant);
    }

    private @Nullable Terms times(Terms factor) {
      return factor.property != null || !(factor.constant > 0)
          ? null
          : new Terms(
              property,
              elements,
              least * factor.constant,
              most * factor.constant,
              constant * factor.constant);
    }
  }

  private Thresholds(
      Variant variant, Terms terms, Expr.Property property, Column column, boolean descending) {
    Sources sources = variant.request().sources();
    this.graph = sources.graph();
    this.column = column;
    this.onNodes = property.element().isNode();
    this.sign = descending ? 1 : -1;
    this.terms = terms;
    this.meter = sources.meter();
    this.fits = new boolean[onNodes ? graph.labelSets().count() : graph.traits().kindCount() / 2];
    for (Element element : terms.elements) {
      boolean[] own =
          onNodes
              ? Labels.table(variant.pattern().node(element).labels(), graph, sources.names())
              : sources.types().table(variant.pattern().relationship(element).types(), graph);
      IntStream.range(0, fits.length).forEach(i -> fits[i] |= own[i]);
    }
    int count = Math.min(SAMPLES, column.size());
    this.sample =
        IntStream.range(0, count)
            .mapToDouble(i -> column.key((int) ((long) i * column.size() / count)))
            .filter(Double::isFinite)
            .map(key -> sign * key)
            .sorted()
            .toArray();
    this.cut =
        sample.length == 0 ? Double.NEGATIVE_INFINITY : sample[Math.max(0, sample.length - 2)];
  }

  /** Null unless the variant's first sort key is such a sum, or one value. */
  static @Nullable Thresholds of(Reader reader, boolean descending) {
    Terms terms = Terms.of(reader.sortKeys[0].expr(), reader.variant.pattern());
    Expr.Property property = terms == null ? null : terms.property;
    PropertyReader.Source source =
        property == null
            ? null
            : reader
                .variant
                .request()
                .sources()
                .properties()
                .property(property.element().isNode(), property.key());
    if (terms == null
        || property == null
        || source == null
        || !source.hasColumn()
        || !source.column().kind().isNumber()) {
      return null;
    }
    Column.Facts facts = source.column().facts();
    return Math.max(-facts.least(), facts.most()) * terms.most + Math.abs(terms.constant) < LARGEST
        ? new Thresholds(reader.variant, terms, property, source.column(), descending)
        : null;
  }

  /**
   * That a match uses an element from the cut on, or one whose value is no plain number. Null if
   * those are too many.
   */
  @Nullable Touching seeds(Variant variant) {
    long[] extreme = meter.longs(Bits.wordsFor(column.size()));
    for (int number = 0; number < column.size(); number++) {
      double key = column.key(number);
      extreme[number >>> 6] |=
          (sign * key < cut && key != Double.NEGATIVE_INFINITY ? 0L : 1L) << number;
      meter.tick(1);
    }
    IntArrayList nodes = new IntArrayList();
    List<Touching.Seed> links = new ArrayList<>();
    long most =
        Math.max(
            column.size() / MOST_PART, variant.request().tuning().forced() ? column.size() / 2 : 0);
    for (int node = 0; node < graph.nodeRange() && nodes.size() + links.size() <= most; node++) {
      Page page = graph.page(node);
      if (onNodes && Bits.has(extreme, node) && fits[graph.labelSet(node)]) {
        nodes.add(node);
      }
      for (int entry = page.start(node), end = onNodes ? 0 : page.end(node); entry < end; entry++) {
        if (Bits.has(extreme, page.relationship(entry))
            && Kinds.isOutgoing(page.kind(entry))
            && fits[Kinds.type(page.kind(entry))]) {
          links.add(new Touching.Seed(page.relationship(entry), node, page.neighbour(entry)));
        }
      }
      meter.tick(1 + graph.degree(node));
    }
    meter.release((long) extreme.length * Long.BYTES);
    return nodes.size() + links.size() > most || cut == Double.NEGATIVE_INFINITY
        ? null
        : new Touching(variant.shape(), nodes.toIntArray(), links, meter);
  }

  /**
   * Whether no match without a seed can come before this last row's key, which is null if places
   * are left. If one could, it lowers the cut.
   */
  boolean settles(@Nullable AnyValue last) {

    double gain =
        last instanceof NumberValue number
            ? sign * (number.doubleValue() - terms.constant)
            : Double.NaN;
    gain -=
        ROUNDING
            * (Math.abs(gain)
                + Math.abs(terms.constant)
                + terms.most * Math.max(-column.facts().least(), column.facts().most()));
    double enough = Math.min(gain / terms.least, gain / terms.most);
    if (cut <= enough) {
      return true;
    }
    int seeds = (int) Arrays.stream(sample).filter(key -> key >= cut).count();
    double wider =
        (long) GROWTH * (seeds + 1) > sample.length
            ? Double.NEGATIVE_INFINITY
            : sample[sample.length - GROWTH * (seeds + 1)];
    cut = enough > wider ? enough : wider;
    return false;
  }
}
