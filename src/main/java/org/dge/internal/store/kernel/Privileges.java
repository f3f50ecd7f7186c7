package org.dge.internal.store.kernel;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.security.OverriddenAccessMode;
import org.neo4j.kernel.impl.api.security.RestrictedAccessMode;

/** What a caller may read. */
public final class Privileges {
  // By reflection, since the fields are protected and the second one's type differs by version.
  private static final Field USERS_MODE = field("original");
  private static final Field PROCEDURES_MODE = field("wrapping");
  private static final Constructor<?> RESTRICTION = RestrictedAccessMode.class.getConstructors()[0];

  private static final PropertyRules ON_NODES = new PropertyRules(AccessMode.class, true);
  private static final PropertyRules ON_RELATIONSHIPS = new PropertyRules(AccessMode.class, false);

  private static final int ANY = -1;

  private Privileges() {}

  /** Only such transactions load, use or learn of a cached column. */
  public static boolean readEverywhere(KernelTransaction kernel, PropertyKey key) {
    if (!seeEverything(kernel) || key.equals(PropertyKey.TYPE)) {
      return seeEverything(kernel);
    }

    return (key.ofNode() ? ON_NODES : ON_RELATIONSHIPS)
        .allowEverywhere(
            kernel.securityContext().mode(),
            key.token(),
            () ->
                IntStream.concat(IntStream.of(ANY), new Names(kernel).tokens(key.ofNode()))
                    .toArray());
  }

  /** The same for the properties of nodes, and those of relationships, by name. */
  public static boolean readEverywhere(
      KernelTransaction kernel, Map<Boolean, List<String>> properties) {
    return properties.entrySet().stream()
        .allMatch(
            kind ->
                kind.getValue().stream()
                    .map(new Names(kernel)::propertyKey)
                    .allMatch(
                        token ->
                            token < 0
                                || readEverywhere(kernel, new PropertyKey(kind.getKey(), token))));
  }

  /** Only such transactions build, use or learn of cached snapshots. */
  public static boolean seeEverything(KernelTransaction kernel) {
    AccessMode mode = kernel.securityContext().mode();
    return mode.allowsTraverseAllLabels() && mode.allowsTraverseAllRelTypes();
  }

  /**
   * The context of a procedure that is not boosted. Neo4j lifts all read restrictions for a user
   * with EXECUTE BOOSTED, and a pattern could then read whatever it liked.
   */
  public static SecurityContext unboosted(SecurityContext context) {
    if (!(context.mode() instanceof OverriddenAccessMode boosted)) {
      return context;
    }
    try {
      return context.withMode(
          (AccessMode)
              RESTRICTION.newInstance(USERS_MODE.get(boosted), PROCEDURES_MODE.get(boosted)));
    } catch (ReflectiveOperationException failure) {
      throw Versions.misfit(failure);
    }
  }

  private static Field field(String name) {
    return Versions.field(OverriddenAccessMode.class.getSuperclass(), name);
  }
}
