package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An expression over a node's labels or a relationship's type. */
public record LabelExpr(Form form, String name, List<LabelExpr> operands) {
  /** Accepts everything. */
  public static final LabelExpr UNRESTRICTED = new LabelExpr(Form.AND, "", List.of());

  public static final LabelExpr WILDCARD = new LabelExpr(Form.WILDCARD, "", List.of());

  /** The operator at the top. */
  public enum Form {
    NAME,
    WILDCARD,
    NOT,
    AND,
    OR
  }

  public static LabelExpr named(String name) {
    return new LabelExpr(Form.NAME, name, List.of());
  }

  public static LabelExpr not(LabelExpr operand) {
    return new LabelExpr(Form.NOT, "", List.of(operand));
  }

  public static LabelExpr allOf(List<LabelExpr> operands) {
    return join(Form.AND, operands);
  }

  public static LabelExpr anyOf(List<LabelExpr> operands) {
    return join(Form.OR, operands);
  }

  private static LabelExpr join(Form form, List<LabelExpr> operands) {
    if (operands.size() == 1) {
      return operands.get(0);
    }
    Set<LabelExpr> flat = new LinkedHashSet<>();
    for (LabelExpr operand : operands) {
      flat.addAll(operand.form == form ? operand.operands : List.of(operand));
    }
    return flat.size() == 1 ? flat.iterator().next() : new LabelExpr(form, "", List.copyOf(flat));
  }

  /** {@code hasAny} says whether there is a label at all. */
  public boolean accepts(Predicate<String> has, boolean hasAny) {
    return switch (form) {
      case NAME -> has.test(name);
      case WILDCARD -> hasAny;
      case NOT -> !operands.get(0).accepts(has, hasAny);
      case AND, OR -> {
        boolean decisive = form == Form.OR;
        for (LabelExpr operand : operands) {
          if (operand.accepts(has, hasAny) == decisive) {
            yield decisive;
          }
        }
        yield !decisive;
      }
    };
  }

  public boolean acceptsType(String type) {
    return accepts(type::equals, true);
  }

  /**
   * A plain list of those of the types that it accepts, which every kind of Cypher pattern takes.
   */
  public LabelExpr within(List<String> types) {
    List<LabelExpr> accepted =
        types.stream().filter(this::acceptsType).map(LabelExpr::named).toList();
    return accepted.isEmpty() ? named("dge: a type that no database has") : anyOf(accepted);
  }

  /** Adds the names that it tests. Returns false if it tests every name, as {@code %} does. */
  public boolean addNamesTo(Set<String> names) {
    if (form == Form.NAME) {
      names.add(name);
    }
    return form != Form.WILDCARD
        && operands.stream().allMatch(operand -> operand.addNamesTo(names));
  }

  /** Names that everything it accepts has. */
  public List<String> required() {
    if (form == Form.NAME) {
      return List.of(name);
    }
    List<String> names = new ArrayList<>();
    if (form == Form.AND) {
      operands.forEach(operand -> names.addAll(operand.required()));
    }
    return names;
  }

  /** Names of which everything it accepts has one, or null if there are no such names. */
  public @Nullable List<String> cover() {
    if (form == Form.NAME) {
      return List.of(name);
    }
    if (form != Form.AND && form != Form.OR) {
      return null;
    }
    List<String> union = new ArrayList<>();
    for (LabelExpr operand : operands) {
      List<String> names = operand.cover();
      if (form == Form.AND ? names != null : names == null) {
        return names;
      }
      if (names != null) {
        union.addAll(names);
      }
    }
    return form == Form.OR ? union : null;
  }

  /** Cypher text that is the same in whatever order the operands were written. */
  public String toCypher() {
    return switch (form) {
      case NAME -> CypherText.name(name);
      case WILDCARD -> "%";
      case NOT -> "!" + operands.get(0).toCypher();
      case AND, OR ->
          operands.isEmpty()
              ? "(%|!%)"
              : operands.stream()
                  .map(LabelExpr::toCypher)
                  .sorted()
                  .collect(Collectors.joining(form == Form.AND ? "&" : "|", "(", ")"));
    };
  }

  /** For people to read. */
  public String toText() {
    return toCypher().replaceAll("`(\\w+)`", "$1").replaceFirst("^\\((.*)\\)$", "$1");
  }
}
