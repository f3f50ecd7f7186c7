package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.pattern.Branches;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.Summary;
import org.dge.internal.planner.Planning;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Touching;
import org.dge.internal.problem.Wanted;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.Purpose;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** Runs a head that has a {@link Summary}, and gives the few rows that Cypher needs of it. */
final class Summariser implements Purpose {
  /** A search of fewer steps is over before the most extreme values have been found. */
  private static final int STEPS_PER_RELATIONSHIP_FOR_THRESHOLDS = 32;

  private final Summary summary;
  private final Pattern whole;
  private final Branches branches;
  private final Tuning tuning;

  private final Map<Variant, List<Factor>> factors = new HashMap<>();
  private Function<Variant, @Nullable Touching> seeds = variant -> null;

  Summariser(Pattern pattern, Summary summary, Tuning tuning) {
    this.summary = summary;
    this.whole = pattern;
    this.tuning = tuning;
    this.branches =
        summary.groups() && !pattern.nodesDiffer() && tuning.uses(Planning.BRANCHES)
            ? Branches.of(pattern)
            : new Branches(pattern, List.of());
  }

  /** The pattern to search. */
  Pattern core() {
    return branches.core();
  }

  @Override
  public Wanted.Use use() {
    return Wanted.Use.TOTALS;
  }

  @Override
  public List<Pattern> covered(Pattern searched) {
    return Stream.concat(Stream.of(whole), summary.optionals().stream()).toList();
  }

  @Override
  public Wanted wanted(Variant variant) {
    Pattern pattern = variant.pattern();
    boolean once = summary.ignoresRepeats();
    List<Expr> read =
        pattern.outputs().stream()
            .filter(output -> !once || output.column() != Pattern.Column.ROOTS)
            .map(Pattern.Output::value)
            .toList();
    boolean readsLists = read.stream().anyMatch(Expr::readsLists);
    List<Integer> leaders =
        IntStream.range(0, pattern.nodes().size())
            .filter(
                vertex ->
                    tuning.uses(Planning.RUNS)
                        && pattern.values(Pattern.Column.KEYS).stream()
                            .anyMatch(key -> SummarySink.leads(key, vertex)))
            .boxed()
            .toList();
    // Nodes come to differ only where each mapping has one choice of relationships.
    boolean hasOneChoice = pattern.nodesDiffer() && !whole.nodesDiffer();
    return new Wanted(
        readsLists ? Wanted.Use.ROWS : Wanted.Use.TOTALS,
        read.stream().flatMap(expr -> expr.elements().stream()).distinct().toList(),
        once && !readsLists ? 1 : Wanted.NO_LIMIT,
        variant.request().hasRowPerChoice() && !hasOneChoice,
        leaders);
  }

  @Override
  public List<Constraint> constraints(Variant variant) {
    List<Factor> own =
        Stream.concat(summary.optionals().stream(), branches.trees().stream())
            .map(tree -> new Factor(tree, variant))
            .toList();
    factors.put(variant, own);
    List<Constraint> constraints = new ArrayList<>();
    for (int i = summary.optionals().size(); i < own.size(); i++) {
      Factor factor = own.get(i);
      List<Element> root = variant.pattern().values(Pattern.Column.ROOTS).get(i).ownElements();
      int vertex = root.get(0).index();
      constraints.add(
          Constraint.of(
              "a branch to multiply by",
              root,
              Double.NaN,
              match -> factor.at(match.nodes[vertex], match) != 0));
    }
    Stream.ofNullable(seeds.apply(variant)).forEach(constraints::add);
    return constraints;
  }

  List<AnyValue[]> run(Matching matching, List<Part> parts) {
    List<Reader> readers = readers(parts);
    Request request = matching.request();
    boolean isLong =
        parts.get(0).cost()
            > (double) STEPS_PER_RELATIONSHIP_FOR_THRESHOLDS
                * (double) request.graph().traits().relationships();
    Thresholds thresholds =
        !summary.groups()
                && parts.size() == 1
                && tuning.takes(Planning.THRESHOLDS, isLong)
                && tuning.uses(Planning.SEEDS)
            ? Thresholds.of(readers.get(0), summary.descending().get(0))
            : null;
    for (boolean narrowed = thresholds != null; thresholds != null && narrowed; ) {
      seeds = thresholds::seeds;
      List<Part> touching = matching.planAgain(this);
      narrowed = touching.get(0).variant().touching() != null;
      Shortlist top = narrowed ? fill(matching, touching, readers(touching)) : null;
      if (top != null && thresholds.settles(top.threshold())) {
        return top.rows();
      }
    }
    return fill(matching, parts, readers).rows();
  }

  /** Says what it does with the matches, for a plan's text. */
  List<String> describe() {
    List<String> lines = new ArrayList<>();
    if (summary.optionals().size() + branches.trees().size() > 0) {
      lines.add(
          "Multiply by the trees that hang off it: "
              + Stream.concat(summary.optionals().stream(), branches.trees().stream())
                  .flatMap(tree -> tree.relationships().stream())
                  .map(Pattern.Relationship::toText)
                  .collect(Collectors.joining(", ")));
    }
    if (summary.groups()) {
      lines.add(
          summary.ignoresRepeats()
              ? "Group, with one witness for all that agree"
              : "Group, and aggregate");
    }
    if (!whole.values(Pattern.Column.FILTERS).isEmpty()) {
      lines.add("Drop the groups that fail WHERE");
    }
    if (summary.kept() != Summary.ALL) {
      lines.add("Keep the first " + summary.kept());
    }
    return lines;
  }

  private List<Reader> readers(List<Part> parts) {
    KeyCodes codes = new KeyCodes(parts.size() == 1);
    return parts.stream().map(part -> reader(part, codes)).toList();
  }

  private Reader reader(Part part, KeyCodes codes) {
    return new Reader(
        part,
        tuning.forced() || part.variant().request().options().concurrency() > 1
            ? Double.MAX_VALUE
            : (double) summary.kept(),
        codes);
  }

  private Shortlist fill(Matching matching, List<Part> parts, List<Reader> readers) {
    Meter meter = matching.request().meter();
    Shortlist rows = new Shortlist(summary, meter);
    GroupTable groups = new GroupTable(summary, readers.get(0).keys.length, meter);
    return matching
        .request()
        .sources()
        .properties()
        .loading(
            () -> {
              matching.fill(
                  parts,
                  part ->
                      new SummarySink(
                          summary,
                          readers.get(parts.indexOf(part)),
                          requireNonNull(factors.get(part.variant())),
                          groups,
                          rows,
                          parts.size() == 1 && tuning.uses(Planning.RUNS)));
              if (factors.values().stream().flatMap(List::stream).anyMatch(Factor::sawError)) {
                throw new DgeException("A condition on a branch has failed with an error.");
              }
              if (summary.groups() && readers.get(0).keys.length == 0) {
                // Aggregates with no key give a row even for no match.
                groups.groupOf(
                    readers.get(0), parts.get(0).variant().problem().layout().newBinding(meter));
              }
              groups.moveTo(rows);
              return rows;
            });
  }
}
