package org.dge.internal.expression;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.dge.internal.expression.compile.Compiler;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.dge.internal.store.load.PropertyReader;
import org.jspecify.annotations.Nullable;

/** Loads what conditions will read, so that the search never touches the store or Cypher. */
final class ReadAhead {
  private final Pattern pattern;
  private final PropertyReader properties;
  private final List<CompiledCondition> conditions;

  ReadAhead(Environment environment, List<CompiledCondition> conditions) {
    this.pattern = environment.pattern();
    this.properties = environment.properties();
    this.conditions = conditions;
  }

  /**
   * {@code within} gives the domains, or null if finding them takes more steps than it is given.
   * With {@code onlyColumns}, values that make no column are left unread.
   */
  void loadAll(LongFunction<@Nullable Domains> within, boolean onlyColumns) {
    boolean delegates =
        !onlyColumns && conditions.stream().anyMatch(CompiledCondition::needsCypher);
    long enough =
        lacking().keySet().stream().mapToLong(PropertyReader.Source::enoughReads).max().orElse(0);
    Domains domains = delegates || enough == 0 ? null : within.apply(4 * enough);
    if (domains == null && !delegates) {
      properties.loadWhole(lacking().keySet());
    }
    if (domains != null || delegates || (!onlyColumns && !lacking().isEmpty())) {
      Domains all = domains != null ? domains : requireNonNull(within.apply(Long.MAX_VALUE));
      lacking().forEach((source, elements) -> load(source, elements, all, onlyColumns));
      if (delegates) {
        loadDelegated(all);
      }
    }
  }

  void loadDelegated(Domains domains) {
    conditions.forEach(condition -> condition.delegated().forEach(values -> values.load(domains)));
  }

  private static void load(
      PropertyReader.Source source, Set<Element> elements, Domains domains, boolean onlyColumns) {
    source.expect(elements.stream().mapToLong(domains::size).sum());
    for (Element element : elements) {
      if (!source.hasColumn() && !onlyColumns) {
        domains.forEach(element, source::get);
      }
    }
  }

  /** The properties that have no column, with the elements that they are read of. */
  private Map<PropertyReader.Source, Set<Element>> lacking() {
    Map<PropertyReader.Source, Set<Element>> lacking = new LinkedHashMap<>();
    for (CompiledCondition condition : conditions) {
      for (Compiler.PropertyRead read : condition.properties()) {
        if (!read.source().hasColumn()) {
          lacking
              .computeIfAbsent(read.source(), unused -> new LinkedHashSet<>())
              .addAll(read.element() == null ? all(read.ofNode()) : List.of(read.element()));
        }
      }
    }
    return lacking;
  }

  private List<Element> all(boolean nodes) {
    List<Element> all = new ArrayList<>();
    for (int index = 0;
        index < (nodes ? pattern.nodes() : pattern.relationships()).size();
        index++) {
      all.add(nodes ? Element.node(index) : Element.relationship(index));
    }
    for (int repeat = 0; repeat < pattern.repeats().size(); repeat++) {
      for (int index = 0; index < pattern.repeats().get(repeat).hops() + (nodes ? 1 : 0); index++) {
        all.add(new Element(nodes, index, repeat, Element.Role.EACH));
      }
    }
    return all;
  }
}
