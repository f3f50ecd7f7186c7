package org.dge.internal.condition;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dge.internal.condition.Compiler.Input;
import org.dge.internal.control.DgeException;
import org.dge.internal.filter.Candidates;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.Binding;
import org.dge.internal.query.Condition;
import org.dge.internal.query.NodeLookup;
import org.dge.internal.query.NodeScreen;
import org.dge.internal.query.Query;

/**
 * A pattern's conditions, compiled for one call.
 *
 * <p>The filter and the search test elements that end up in no match, and an error on one of those
 * must not fail the call. So a failing condition passes for now, and {@link #verify} raises the
 * error only for a complete match.
 */
public final class Conditions {
  private final Environment environment;
  private final Pattern pattern;
  private final Compiler compiler;
  private final Map<Element, List<Expr>> byElement = new LinkedHashMap<>();
  private final Map<Element, List<NodeScreen>> screens = new LinkedHashMap<>();
  private final List<Test> acrossElements = new ArrayList<>();
  private final List<Test> all = new ArrayList<>();
  private boolean satisfiable = true;
  private boolean needsCallersThread;

  public Conditions(Environment environment) {
    this.environment = environment;
    this.pattern = environment.pattern();
    this.compiler = new Compiler(environment, this::on);
    Map<Expr, Set<Element>> others = new LinkedHashMap<>();
    for (Expr condition : pattern.conditions()) {
      Set<Element> elements = condition.elements(pattern);
      if (elements.size() == 1) {
        byElement
            .computeIfAbsent(elements.iterator().next(), unused -> new ArrayList<>())
            .add(condition);
      } else {
        others.put(condition, elements);
      }
      environment.meter().tick(256);
    }
    byElement.forEach(this::compileOwn);
    others.forEach(this::compileShared);
  }

  /** False if a condition that reads no element does not hold. */
  public boolean isSatisfiable() {
    return satisfiable;
  }

  /** Whether the search will call Cypher, which only the caller's thread may. */
  public boolean needsCallersThread() {
    return needsCallersThread;
  }

  public List<NodeScreen> screens(int vertex) {
    return screens.getOrDefault(Element.node(vertex), List.of());
  }

  public List<NodeLookup> openLookups(int vertex) {
    return byElement.isEmpty() ? List.of() : IndexLookup.open(environment, vertex, this::on);
  }

  /** The conditions that read a relationship or several nodes. */
  public List<Condition> forQuery() {
    return List.copyOf(acrossElements);
  }

  /** Has Cypher compute, in bulk, what the filter is about to ask. */
  public void readAheadForFilter(Query query, Candidates candidates) {
    readAhead(query, candidates, 2, true);
  }

  /** Loads what the search will ask: all of it, or only what is slow to get one at a time. */
  public void readAheadForSearch(Query query, Candidates candidates, boolean everything) {
    readAhead(query, candidates, Integer.MAX_VALUE, !everything);
  }

  /** Whether any condition has failed with an error so far. */
  public boolean sawError() {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).sawError) {
        return true;
      }
    }
    return false;
  }

  /** Throws if a condition fails with an error on this complete match. */
  public void verify(Binding binding) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).sawError) {
        all.get(i).holdsStrictly(binding);
      }
    }
  }

  private List<Expr> on(Element element) {
    return byElement.getOrDefault(element, List.of());
  }

  private void compileOwn(Element element, List<Expr> conditions) {
    boolean throughCypher = false;
    for (Expr condition : conditions) {
      if (Placement.needsCypher(condition, pattern)) {
        throughCypher = true;
      } else if (element.isNode()) {
        Test test = new Test(compiler.compileDirect(condition), List.of(element), List.of());
        addScreen(element, Screens.inEngine(test, element.index(), environment));
      } else {
        List<Input> inputs = new ArrayList<>();
        acrossElements.add(new Test(compiler.compile(condition, inputs), List.of(element), inputs));
      }
    }
    if (throughCypher && element.isNode()) {
      addScreen(
          element,
          Screens.throughCypher(
              new Delegate(environment, List.of(element), conditions, null), environment));
    } else if (throughCypher) {
      List<Input> inputs = new ArrayList<>();
      acrossElements.add(
          new Test(compiler.delegated(element, null, inputs), List.of(element), inputs));
    }
  }

  private void addScreen(Element node, NodeScreen screen) {
    screens.computeIfAbsent(node, unused -> new ArrayList<>()).add(screen);
  }

  private void compileShared(Expr condition, Set<Element> elements) {
    List<Input> inputs = new ArrayList<>();
    boolean inEngine = Placement.splitsByElement(condition, pattern);
    Evaluator evaluator =
        inEngine
            ? compiler.compile(condition, inputs)
            : new TupleMemo(environment, List.copyOf(elements), condition);
    Test test = new Test(evaluator, elements, inputs);
    if (elements.isEmpty()) {
      satisfiable &= test.holdsStrictly(new Binding(0, 0));
    } else {
      acrossElements.add(test);
      needsCallersThread |= !inEngine;
    }
  }

  private void readAhead(Query query, Candidates candidates, int mostVertices, boolean onlyCypher) {
    Set<Input> inputs = new LinkedHashSet<>();
    for (Test test : acrossElements) {
      if (test.vertices.length <= mostVertices) {
        test.inputs.stream()
            .filter(input -> input.throughCypher() || !onlyCypher)
            .forEach(inputs::add);
      }
    }
    inputs.forEach(input -> ReadAhead.load(input, query, candidates, environment.meter()));
  }

  private final class Test implements Condition {
    private final Evaluator evaluator;
    private final int[] vertices;
    private final int[] edges;
    private final List<Input> inputs;
    private volatile boolean sawError;

    Test(Evaluator evaluator, Collection<Element> elements, List<Input> inputs) {
      this.evaluator = evaluator;
      this.inputs = inputs;
      this.edges =
          elements.stream().filter(element -> !element.isNode()).mapToInt(Element::index).toArray();
      Set<Integer> read = new TreeSet<>();
      elements.stream().filter(Element::isNode).forEach(node -> read.add(node.index()));
      for (int edge : edges) {
        read.add(pattern.relationships().get(edge).start());
        read.add(pattern.relationships().get(edge).end());
      }
      this.vertices = read.stream().mapToInt(Integer::intValue).toArray();
      all.add(this);
    }

    @Override
    public int[] vertices() {
      return vertices;
    }

    @Override
    public int[] edges() {
      return edges;
    }

    @Override
    public boolean holds(Binding binding) {
      try {
        return Operations.isTrue(evaluator.evaluate(binding));
      } catch (ValueError deferred) {
        sawError = true;
        return true;
      }
    }

    boolean holdsStrictly(Binding binding) {
      try {
        return Operations.isTrue(evaluator.evaluate(binding));
      } catch (ValueError error) {
        List<String> names = new ArrayList<>();
        for (int vertex : vertices) {
          names.add("`" + pattern.nodes().get(vertex).key() + "`");
        }
        throw new DgeException(
            "A condition"
                + (names.isEmpty() ? "" : " around " + String.join(", ", names))
                + " cannot be evaluated: "
                + error.getMessage());
      }
    }

    @Override
    public boolean needsReadAhead() {
      return evaluator instanceof TupleMemo || inputs.stream().anyMatch(Input::throughCypher);
    }
  }
}
