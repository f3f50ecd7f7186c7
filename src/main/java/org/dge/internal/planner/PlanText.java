package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.column.SortableColumn;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.step.Place;
import org.dge.internal.engine.walk.step.Range;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.expression.Conditions;
import org.dge.internal.graph.Kinds;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Inequality;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Vertex;
import org.dge.internal.resolve.Options;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/** A plan as text for people, in the pattern's own names. */
public final class PlanText {
  private static final int MOST_LISTED = 32;
  private static final int MOST_PLACES = 8;

  private final Plan plan;
  private final Variant variant;
  private final Pattern pattern;
  private final @Nullable PlanArguments arguments;
  private final List<String> lines = new ArrayList<>();

  /** {@code arguments} is null if the plan has no walk. */
  public PlanText(Plan plan, Variant variant, @Nullable PlanArguments arguments) {
    this.plan = plan;
    this.variant = variant;
    this.pattern = variant.pattern();
    this.arguments = arguments;
  }

  /** Each condition's text, and where it runs. */
  public List<Map<String, Object>> conditions() {
    return variant.conditions().describe().stream()
        .map(one -> Map.<String, Object>of("condition", one.text(), "runs", where(one)))
        .toList();
  }

  /** The conditions that are tested on whole matches, and prune nothing before. */
  public List<Conditions.Described> unpruned() {
    return variant.conditions().describe().stream()
        .filter(one -> where(one).endsWith("on whole matches"))
        .toList();
  }

  public List<String> lines() {
    if (lines.isEmpty()) {
      write(plan, "");
    }
    return lines;
  }

  private String where(Conditions.Described condition) {
    if (condition.constraint() == null) {
      return "Cypher, on whole matches";
    }
    List<WalkPlan> walks = (plan instanceof Plan.Sieved sieved ? sieved.source() : plan).walks();
    if (arguments == null || walks.isEmpty()) {
      return condition.evaluatedBy();
    }
    int number = arguments.constraints().indexOf(condition.constraint());
    List<Step.Filter> filters =
        walks.stream().flatMap(walk -> walk.steps().stream()).map(Step::filter).toList();
    Set<SortableColumn> sought =
        filters.stream()
            .filter(Step.Filter::seeks)
            .map(filter -> arguments.column(filter.ranges().get(0).column()))
            .collect(Collectors.toSet());
    boolean bounds =
        filters.stream()
            .flatMap(filter -> filter.ranges().stream())
            .anyMatch(range -> owners(range).contains(number));
    if (bounds
        && condition.constraint().bounds().stream()
            .flatMap(Inequality::keys)
            .anyMatch(key -> sought.contains(key.column()))) {
      return "seek";
    } else if (filters.stream()
        .anyMatch(filter -> filter.carry() != null && filter.carry().constraint() == number)) {
      return "engine, along the path";
    }
    return condition.evaluatedBy()
        + (!bounds && walks.stream().anyMatch(walk -> walk.whole().contains(number))
            ? ", on whole matches"
            : "");
  }

  private void write(Plan part, String indent) {
    if (part instanceof Plan.Sieved sieved) {
      write(sieved.source(), indent);
      sieved
          .sieves()
          .forEach(
              sieve ->
                  lines.add(
                      indent
                          + "Then "
                          + sieve.text
                          + (sieve == Plan.Sieving.CYPHER
                              ? ": "
                                  + joined(
                                      unpruned().stream()
                                          .filter(one -> one.constraint() == null)
                                          .map(Conditions.Described::text))
                              : "")));
    } else if (part instanceof Plan.Union union) {
      lines.add(
          indent
              + "From the elements of `touching`, in each of "
              + union.parts().size()
              + " places:");
      union.parts().stream().limit(MOST_PLACES).forEach(one -> write(one, indent + "  "));
      if (union.parts().size() > MOST_PLACES) {
        lines.add(indent + "  and " + (union.parts().size() - MOST_PLACES) + " more");
      }
    } else if (part instanceof Plan.Spreading spread) {
      Problem.Repeat path = variant.problem().repeats().get(0);
      lines.add(
          indent
              + "Spread from "
              + node(Element.node(spread.forwards() ? path.left() : path.right()))
              + " along "
              + pattern.repeats().get(0).relationships().get(0).toText()
              + ", coming to each node once, or again only with a better key");
      variant.problem().required().stream()
          .map(Constraint::describe)
          .distinct()
          .forEach(test -> lines.add(indent + "  test " + test));
    } else if (part instanceof Plan.Race race) {
      lines.add(indent + "Race the algebra, which counts without visiting, against:");
      write(race.search(), indent + "  ");
    } else if (part instanceof Plan.Sets sets) {
      writeSets(sets, indent);
    } else if (part instanceof Plan.Walk walk) {
      writeWalk(walk.steps(), indent);
    } else {
      lines.add(indent + "Nothing: no match can meet the conditions");
    }
  }

  private void writeSets(Plan.Sets sets, String indent) {
    Problem problem = variant.problem(sets.place());
    lines.add(
        indent
            + "Search sets of candidates: filter "
            + Options.nameOf(sets.filter())
            + ", search "
            + Options.nameOf(sets.strategy()));
    for (int vertex = 0; vertex < Math.min(MOST_LISTED, problem.vertices().size()); vertex++) {
      Vertex wanted = problem.vertices().get(vertex);
      long nodes =
          wanted.bound() == null ? wanted.labelled(problem.graph()) : wanted.bound().length;
      lines.add(
          indent
              + "  "
              + node(Element.node(vertex))
              + " from "
              + rounded((double) nodes)
              + " nodes");
    }
    if (problem.vertices().size() > MOST_LISTED) {
      lines.add(indent + "  and " + (problem.vertices().size() - MOST_LISTED) + " more");
    }
    problem.required().stream()
        .map(Constraint::describe)
        .distinct()
        .forEach(test -> lines.add(indent + "  test " + test));
  }

  private void writeWalk(WalkPlan walk, String indent) {
    lines.add(
        indent
            + "Walk, "
            + switch (walk.choosing()) {
              case ONE -> "one row for parallel relationships";
              case EACH, TOGETHER -> "each relationship in turn";
              case WEIGHED -> "counting parallel relationships together";
            }
            + ", about "
            + rounded(walk.cost())
            + " steps");
    for (Step step : walk.steps()) {
      Step.Filter filter = step.filter();
      boolean isIdle = step.kind() == Step.Kind.ENTER && filter.checks().isEmpty();
      if (!isIdle) {
        lines.add(
            indent
                + "  "
                + move(step, walk)
                + (step.kind() == Step.Kind.ENTER
                    ? ""
                    : ", x" + rounded(step.estimate().survivors())));
        details(step, walk).forEach(detail -> lines.add(indent + "      " + detail));
      }
    }
    if (!walk.whole().isEmpty()) {
      lines.add(
          indent + "  on whole matches, test " + joined(walk.whole().stream().map(this::describe)));
    }
  }

  private String move(Step step, WalkPlan walk) {
    Step.Move move = step.move();
    Step.Turn turn = step.turn();
    String own =
        move.vertex() == Step.NONE
                && move.target() != null
                && (turn == null || step.kind() == Step.Kind.EXIT)
            ? nodeAt(move.target(), walk)
            : nodeAt(new Place(step.index(), 0), walk);
    return switch (step.kind()) {
      case START -> "start at " + own;
      case ENTER -> "begin a path at " + nodeAt(requireNonNull(move.from()), walk);
      case EXIT -> "end the path at " + own;
      case CROSS -> {
        Element relationship =
            move.standsFor().stream()
                .filter(element -> !element.isNode())
                .findFirst()
                .orElseThrow();
        Pattern.Relationship link = pattern.relationship(relationship);
        int kind = move.kinds().nextSetBit(0);
        String body = link.toText();
        String arrow =
            !link.directed() || kind < 0
                ? "-" + body + "-"
                : Kinds.isOutgoing(kind) ? "-" + body + "->" : "<-" + body + "-";
        Place from =
            turn != null && turn.opening() && turn.hop() == 0
                ? walk.steps().get(turn.enter()).move().from()
                : move.from();
        String start = requireNonNull(from).offset() < 0 ? "()" : nodeAt(from, walk);
        yield (turn == null ? "cross " : turn.opening() ? "first " : "again" + times(turn) + " ")
            + start
            + arrow
            + own;
      }
    };
  }

  private static String times(Step.Turn turn) {
    return " {"
        + Math.max(0, turn.min() - 1)
        + ","
        + (turn.max() == Problem.UNBOUNDED ? "" : turn.max() - 1)
        + "}";
  }

  private List<String> details(Step step, WalkPlan walk) {
    Step.Filter filter = step.filter();
    List<String> details = new ArrayList<>();
    for (Range range : filter.ranges()) {
      boolean implied =
          range.bounds().stream()
              .anyMatch(
                  bound -> bound.chain().size() > 1 || bound.chain().contains(PlanArguments.ORDER));
      details.add(
          (details.isEmpty() && filter.seeks() ? "seek by " : "bound by ")
              + (owners(range).isEmpty()
                  ? "the order of the path"
                  : (implied ? "what follows from " : "")
                      + joined(owners(range).stream().map(this::describe))));
    }
    if (!filter.checks().isEmpty()) {
      details.add(
          "test " + joined(filter.checks().stream().map(check -> describe(check.constraint()))));
    }
    if (filter.carry() != null && step.endsRepetition()) {
      details.add("carry " + describe(filter.carry().constraint()));
    }
    List<String> shortcuts = new ArrayList<>();
    walk.prunings()
        .get(step.index())
        .forEach(
            pruning -> shortcuts.add(pruning.name().toLowerCase(Locale.ROOT).replace('_', ' ')));
    if (walk.countsLastStep() && step.next() == Step.NONE) {
      shortcuts.add("a count");
    }
    if (!shortcuts.isEmpty()) {
      details.add("with " + String.join(", ", shortcuts));
    }
    return details;
  }

  private SortedSet<Integer> owners(Range range) {
    return range.bounds().stream()
        .flatMap(bound -> bound.chain().stream())
        .filter(number -> number != PlanArguments.ORDER)
        .map(requireNonNull(arguments)::owner)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private String describe(int constraint) {
    return requireNonNull(arguments).constraints().get(constraint).describe();
  }

  private String nodeAt(Place place, WalkPlan walk) {
    List<Element> nodes =
        walk.steps().get(place.anchor()).move().standsFor().stream()
            .filter(Element::isNode)
            .toList();
    return nodes.isEmpty() || (nodes.size() > 1 && !nodes.get(0).isFixed())
        ? "()"
        : node(nodes.get(0));
  }

  private String node(Element element) {
    Pattern.Node node = pattern.node(element);
    return "("
        + node.key()
        + (node.labels().equals(LabelExpr.UNRESTRICTED) ? "" : ":" + node.labels().toText())
        + ")";
  }

  private static String joined(Stream<String> parts) {
    return parts.distinct().collect(Collectors.joining("; "));
  }

  /** Two digits are all that an estimate has. */
  private static String rounded(double number) {
    return number >= 1e15
        ? "10^" + (int) Math.log10(number)
        : new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT))
            .format(new BigDecimal(number).round(new MathContext(2)));
  }
}
