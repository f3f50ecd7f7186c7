package org.dge.internal.expression.compile;

import org.dge.internal.column.SortableColumn;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Inequality;
import org.dge.internal.problem.Layout;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.Types;
import org.dge.internal.store.load.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** What the conditions of one pattern can read. */
public record Environment(
    Pattern pattern,
    Layout layout,
    MapValue parameters,
    Graph graph,
    Names names,
    Types types,
    PropertyReader properties,
    DerivedColumns derived,
    Cypher cypher,
    ElementIdMapper elementIds,
    Tuning tuning,
    Meter meter) {
  public Environment(Pattern pattern, Sources all) {
    this(
        pattern,
        pattern.layout(),
        all.parameters(),
        all.graph(),
        all.names(),
        all.types(),
        all.properties(),
        all.derived(),
        all.cypher(),
        all.elementIds(),
        all.tuning(),
        all.meter());
  }

  /** The node or relationship with this number. */
  AnyValue value(boolean isNode, int number) {
    return isNode
        ? VirtualValues.node(graph.id(number))
        : VirtualValues.relationship(graph.relationshipId(number));
  }

  /** The key that a column has for a property or a derived value, or null. */
  public Inequality.@Nullable Key keyOf(Expr expr) {
    SortableColumn column = expr instanceof Expr.Operation ? derived.find(expr) : columnOf(expr);
    return column == null ? null : new Inequality.Key(expr.elements().iterator().next(), column);
  }

  /** The source of a property that has a column, or null. */
  public PropertyReader.@Nullable Source columnOf(Expr expr) {
    PropertyReader.Source source =
        expr instanceof Expr.Property property
            ? properties.property(property.element().isNode(), property.key())
            : null;
    return source != null && source.hasColumn() ? source : null;
  }
}
