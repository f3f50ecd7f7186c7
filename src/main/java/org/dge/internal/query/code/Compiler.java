package org.dge.internal.query.code;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Symbol;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/** Compiles expressions at one place in one thread's pipeline, where some symbols are bound. */
public final class Compiler {
  public final Dataset data;
  public final Meter meter;

  private final MapValue parameters;
  private final Subqueries subqueries;

  /** Each is a constant, or reads a cell. */
  private final Map<Symbol, Code> symbols;

  private boolean readsFewRows;
  private double expectedRows = 1;

  /** Plans the body of a subquery. */
  public interface Subqueries {
    Code compile(Expr.Subquery subquery, Compiler outer);
  }

  public Compiler(Dataset data, Meter meter, MapValue parameters, Subqueries subqueries) {
    this.data = data;
    this.meter = meter;
    this.parameters = parameters;
    this.subqueries = subqueries;
    this.symbols = new HashMap<>();
  }

  /** One that starts with the same symbols, and whose own leave this one alone. */
  public Compiler fork() {
    return fork(subqueries);
  }

  /** A fork that tells types and facts, and whose subqueries cannot run. */
  public Compiler forTrials() {
    return fork(
        (subquery, outer) ->
            Code.stored(
                    subquery.kind() == Expr.Subquery.Form.EXISTS
                        ? Type.BOOLEAN
                        : subquery.kind() == Expr.Subquery.Form.COUNT ? Type.INTEGER : Type.ANY,
                    Code.Facts.UNKNOWN,
                    data.graph)
                .failing(!subquery.isPlainPattern()));
  }

  public Compiler fork(Subqueries others) {
    Compiler copy = new Compiler(data, meter, parameters, others);
    copy.symbols.putAll(symbols);
    copy.expectedRows = expectedRows;
    return copy;
  }

  /** Says whether so few rows come here that no column is worth reading for them. */
  public void setFewRows(boolean few) {
    readsFewRows = few;
  }

  /** About how many rows come here, for the subqueries that it plans. */
  public double expectedRows() {
    return expectedRows;
  }

  public void expectRows(double rows) {
    expectedRows = rows;
  }

  public void bind(Symbol symbol, Code code) {
    symbols.put(symbol, code);
  }

  /** Binds the symbol to a new cell. */
  public Cell declare(Symbol symbol, Type type, Code.Facts facts) {
    Code code = Code.stored(type, facts, data.graph);
    bind(symbol, code);
    return code.ownCell();
  }

  /** The same for an element of a pattern. */
  public Cell declare(Symbol element, Type type) {
    return declare(element, type, Code.Facts.UNKNOWN.nullable(element.isNullable()));
  }

  public Code code(Symbol symbol) {
    return requireNonNull(symbols.get(symbol), () -> symbol + " is not bound");
  }

  /** The cells that the expressions read. A constant has none, nor has a symbol that is unbound. */
  public Set<Cell> cells(Collection<Expr> exprs) {
    Set<Cell> cells = new LinkedHashSet<>();
    for (Symbol symbol : Exprs.reads(exprs)) {
      Code code = symbols.get(symbol);
      if (code != null && code.cell() != null) {
        cells.add(code.cell());
      }
    }
    return cells;
  }

  /** As {@link #compile}, for bits that are 1 just when the condition is true. */
  public LongSupplier test(Expr condition) {
    return truth(condition).bits();
  }

  public Code truth(Expr condition) {
    return compile(condition).as(Type.BOOLEAN, data);
  }

  public Code compile(Expr expr) {
    if (expr instanceof Expr.Ref ref) {
      return code(ref.symbol());
    } else if (expr instanceof Expr.Literal literal) {
      return constant(literal.value());
    } else if (expr instanceof Expr.Parameter parameter) {
      if (!parameters.containsKey(parameter.name())) {
        throw new Doubt("Expected parameter(s): " + parameter.name());
      }
      return constant(parameters.get(parameter.name()));
    } else if (expr instanceof Expr.Subquery subquery) {
      return subqueries.compile(subquery, this);
    } else if (expr instanceof Expr.Loop loop) {
      return Loops.loop(loop, this);
    } else if (expr instanceof Expr.Fold fold) {
      return Loops.fold(fold, this);
    }
    Code special =
        expr instanceof Expr.Property ? Times.difference(expr, this) : Trails.compile(expr, this);
    if (special != null) {
      return special;
    }
    // A subquery comes last in a test, since it costs most, and its failure cannot be excused.
    Code[] operands =
        expr.operands().stream()
            .sorted(
                Comparator.comparing(
                    operand ->
                        (expr.is(Fn.AND) || expr.is(Fn.OR))
                            && Exprs.has(operand, Expr.Subquery.class::isInstance)))
            .map(this::compile)
            .toArray(Code[]::new);
    Code code = combine(expr, operands);
    return Arrays.stream(operands).allMatch(operand -> operand.facts().constant())
        ? folded(code)
        : code;
  }

  Code constant(AnyValue value) {
    return Code.constant(value, data);
  }

  Code typed(Type type, Code.Facts facts, LongSupplier bits) {
    return Code.typed(type, facts, data.graph, bits);
  }

  private Code combine(Expr expr, Code[] operands) {
    if (expr instanceof Expr.Property property) {
      return Entities.property(operands[0], property.key(), readsFewRows, this);
    } else if (expr instanceof Expr.HasLabels test) {
      return Entities.hasLabels(operands[0], test.labels(), this);
    } else if (expr instanceof Expr.MapOf map) {
      return Lists.map(map.keys(), operands, this);
    }
    Fn function = ((Expr.Call) expr).function();
    return switch (function) {
      case AND, OR, XOR, NOT, NOT_TRUE, IS_NULL, CASE, COALESCE ->
          Logic.of(function, operands, this);
      case EQUAL, UNEQUAL, LESS, AT_MOST ->
          Comparisons.of(function, operands[0], operands[1], this);
      case APART -> Comparisons.of(Fn.UNEQUAL, operands[0], operands[1], this);
      case LIST, IN, INDEX -> Lists.of(function, operands, this);
      case ID, ELEMENT_ID, TYPE, LABELS, START_NODE, END_NODE ->
          Entities.of(function, operands[0], this);
      default -> {
        Code typed = Arithmetic.of(function, operands, this);
        yield typed != null ? typed : Functions.of(function, operands, this);
      }
    };
  }

  /** One that fails is left to fail if a row ever comes to it. */
  private Code folded(Code code) {
    try {
      Code constant = constant(code.value());
      return new Code(
          constant.type(),
          constant.bits(),
          constant.object(),
          constant.facts().listOf(code.facts().members()),
          null);
    } catch (Doubt failure) {
      return code;
    }
  }
}
