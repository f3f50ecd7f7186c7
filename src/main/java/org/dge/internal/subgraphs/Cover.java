package org.dge.internal.subgraphs;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.sets.Tuples;

/** The groups of the matches that it has been shown, and the elements that those use. */
public final class Cover {
  /** The columns that somebody reads. The others stay empty. */
  public record Columns(boolean nodes, boolean relationships, boolean roles) {}

  final Grouping.Kind kind;
  final Columns columns;
  final Memberships nodes;
  final Memberships relationships;

  private final Meter meter;
  private final Partition partition;
  private final Tuples tuples;
  private final long[] tuple;

  /** The nodes that take all of some roles. A star's spokes thus stand once, not in each role. */
  private final Map<Set<String>, Memberships> roles = new HashMap<>();

  private final Map<List<Memberships>, GroupLists> sortedRoles = new HashMap<>();

  Cover(Grouping grouping, Columns columns, Meter meter) {
    this.kind = grouping.kind();
    this.columns = columns;
    this.meter = meter;
    this.nodes = new Memberships(meter);
    this.relationships = new Memberships(meter);
    this.partition = new Partition(meter);
    this.tuple = new long[grouping.variables().size()];
    this.tuples = new Tuples(tuple.length, meter);
  }

  /** The numbers of the groups. */
  public IntStream groups() {
    return IntStream.range(0, range()).filter(group -> current(group) == group);
  }

  public GroupLists nodes() {
    return nodes.byGroup(range(), this::current);
  }

  public GroupLists relationships() {
    return relationships.byGroup(range(), this::current);
  }

  /** The same object for the variables that take the same nodes by symmetry. */
  public GroupLists role(String key) {
    return sortedRoles.computeIfAbsent(
        roles.entrySet().stream()
            .filter(entry -> entry.getKey().contains(key))
            .map(Map.Entry::getValue)
            .toList(),
        parts -> {
          Memberships all = parts.size() == 1 ? parts.get(0) : new Memberships(meter);
          if (parts.size() > 1) {
            parts.forEach(all::addAll);
          }
          return all.byGroup(range(), this::current);
        });
  }

  Memberships inRoles(Set<String> keys) {
    return roles.computeIfAbsent(keys, unused -> new Memberships(meter));
  }

  boolean isOneGroup() {
    return partition.count() <= 1;
  }

  /** Where shared elements make the groups: the group of one that is bound, if it has any yet. */
  int groupOf(Element element, Binding match) {
    return partition.setOf(match.slots(element.isNode())[element.index()]);
  }

  /** Where variables make the groups: the group of their vertices' nodes, if it is there yet. */
  int groupAt(int[] vertices, Binding match) {
    return tuples.find(tuple(vertices, match));
  }

  /** Takes a whole match, and returns whether it has told anything new. */
  boolean add(Binding match, Roles roles) {
    meter.tick(16 * match.size());
    int before = kind == Grouping.Kind.VARIABLES ? tuples.size() : partition.count();
    int group = join(match, roles);
    boolean isNew = before != (kind == Grouping.Kind.VARIABLES ? tuples.size() : partition.count());
    if (keepsRelationships()) {
      isNew |= add(group, match.relationships, roles.edges, relationships);
      for (IntArrayList path : match.pathRelationships) {
        isNew |= add(group, path.elements(), path.size(), relationships);
      }
    }
    if (columns.nodes) {
      isNew |= add(group, match.nodes, roles.vertices, nodes);
      for (IntArrayList path : match.pathNodes) {
        isNew |= add(group, path.elements(), path.size(), nodes);
      }
    }
    return (columns.roles && roles.add(group, match)) || isNew;
  }

  /** Relationships hold a group together, unless variables do. */
  boolean keepsRelationships() {
    return columns.relationships || kind != Grouping.Kind.VARIABLES;
  }

  private int join(Binding match, Roles roles) {
    if (kind == Grouping.Kind.VARIABLES) {
      return tuples.add(tuple(roles.grouped, match));
    }
    boolean ofNodes = kind == Grouping.Kind.NODES;
    int group = join(Partition.NONE, match.slots(ofNodes), ofNodes ? roles.vertices : roles.edges);
    for (IntArrayList path : ofNodes ? match.pathNodes : match.pathRelationships) {
      group = join(group, path.elements(), path.size());
    }
    // A match with no relationship shares none.
    return group == Partition.NONE ? partition.open() : group;
  }

  private int join(int first, int[] elements, int count) {
    int group = first;
    for (int i = 0; i < count; i++) {
      group = partition.join(group, elements[i]);
    }
    return group;
  }

  private static boolean add(int group, int[] elements, int count, Memberships known) {
    boolean isNew = false;
    for (int i = 0; i < count; i++) {
      isNew |= known.add(group, elements[i]);
    }
    return isNew;
  }

  private long[] tuple(int[] vertices, Binding match) {
    for (int i = 0; i < tuple.length; i++) {
      tuple[i] = match.nodes[vertices[i]];
    }
    return tuple;
  }

  private int range() {
    return kind == Grouping.Kind.VARIABLES ? tuples.size() : partition.range();
  }

  private int current(int group) {
    return kind == Grouping.Kind.VARIABLES ? group : partition.current(group);
  }
}
