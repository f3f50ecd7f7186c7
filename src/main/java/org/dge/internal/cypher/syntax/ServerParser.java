package org.dge.internal.cypher.syntax;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.CypherVersion;
import org.neo4j.cypher.internal.parser.AstParserFactory$;
import org.neo4j.cypher.internal.util.ASTNode;
import org.neo4j.cypher.internal.util.Neo4jCypherExceptionFactory;
import scala.Option;
import scala.Product;

/** The one adapter for the server's parser. It copies the tree, and interprets nothing. */
public final class ServerParser {
  private static final int DEEPEST = 160;
  private static final int MOST_NODES = 50_000;

  /**
   * A query's tree.
   *
   * @param places those of its clauses, if it is no {@code UNION}
   * @param offsets where each variable stands in the text, by its node's identity
   */
  public record Parsed(Syntax query, List<Place> places, Map<Syntax, Integer> offsets) {
    public int offset(Syntax variable) {
      return offsets.getOrDefault(variable, -1);
    }
  }

  /** Where a clause begins in the text, and where its own {@code WHERE} does, or -1. */
  public record Place(int start, int where) {}

  private final List<Place> places = new ArrayList<>();
  private final IdentityHashMap<Syntax, Integer> offsets = new IdentityHashMap<>();
  private final boolean limited;
  private int nodes;

  private ServerParser(boolean limited) {
    this.limited = limited;
  }

  /**
   * {@code version} is Cypher's, such as "5". Throws {@link Declined} if the parser does not fit.
   */
  public static Parsed parse(String text, String version) {
    return parse(text, version, true);
  }

  /** As {@link #parse}, for a tree that is only searched, and so may be of any size. */
  public static Parsed parseAny(String text, String version) {
    return parse(text, version, false);
  }

  private static Parsed parse(String text, String version, boolean limited) {
    try {
      Object statement =
          AstParserFactory$.MODULE$
              .apply(CypherVersion.valueOf("Cypher" + version))
              .apply(text, new Neo4jCypherExceptionFactory(text, Option.empty()), Option.empty())
              .singleStatement();
      ServerParser parser = new ServerParser(limited);
      Syntax query = parser.node((Product) statement, 0);
      return new Parsed(query, List.copyOf(parser.places), parser.offsets);
    } catch (Declined declined) {
      throw declined;
    } catch (RuntimeException | LinkageError | StackOverflowError misfit) {
      throw new Declined("dge cannot use this server's parser: " + misfit);
    }
  }

  private Syntax node(Product product, int depth) {
    if (limited && (depth > DEEPEST || ++nodes > MOST_NODES)) {
      throw new Declined("the query is too large or too deeply nested");
    }
    if (depth == 1 && product instanceof ASTNode clause) {
      places.add(new Place(clause.position().offset(), -1));
    } else if (depth == 2
        && product.productPrefix().equals("Where")
        && product instanceof ASTNode where) {
      places.set(
          places.size() - 1,
          new Place(places.get(places.size() - 1).start, where.position().offset()));
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int field = 0; field < product.productArity(); field++) {
      Object value = product.productElement(field);
      if (!(value instanceof Option<?> option) || option.isDefined()) {
        fields.put(product.productElementName(field), value(value, depth + 1));
      }
    }
    Syntax node = new Syntax(product.productPrefix(), fields);
    if (node.is("Variable") && product instanceof ASTNode variable) {
      offsets.put(node, variable.position().offset());
    }
    return node;
  }

  private Object value(@Nullable Object value, int depth) {
    if (value instanceof String || value instanceof Boolean) {
      return value;
    } else if (value instanceof Option<?> option) {
      return option.isDefined() ? value(option.get(), depth) : List.of();
    } else if (value instanceof scala.collection.Iterable<?> members) {
      List<Object> list = new ArrayList<>();
      for (scala.collection.Iterator<?> each = members.iterator(); each.hasNext(); ) {
        list.add(value(each.next(), depth));
      }
      return list;
    }
    return value instanceof Product product
        ? node(product, depth)
        : new Syntax(value == null ? "null" : value.getClass().getName(), Map.of());
  }
}
