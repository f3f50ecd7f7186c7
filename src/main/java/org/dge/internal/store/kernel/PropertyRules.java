package org.dge.internal.store.kernel;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether a user may read a property on every node, or on every relationship. Neo4j has
 * renamed the methods for that several times. Where none that is known is there, the answer is no,
 * which only keeps the user from sharing cached columns.
 */
final class PropertyRules {
  private final @Nullable Method readsAllMatching;
  private final @Nullable Method readsOnAllOwners;
  private final @Nullable Method hasRules;
  private final boolean canHaveRules;

  /** {@code modes} is Neo4j's interface for a user's privileges. */
  PropertyRules(Class<?> modes, boolean ofNodes) {
    String kind = ofNodes ? "Node" : "Rel";
    Method ofKind = Versions.find(modes, "has" + kind + "PropertyReadRules", int[].class);
    // In 5.26 only nodes have rules by property, and the name does not say so.
    Method unnamed = Versions.find(modes, "hasPropertyReadRules", int[].class);
    this.readsAllMatching =
        Versions.find(
            modes,
            "allowsTraverseAndReadAllMatching" + kind + "Properties",
            int[].class,
            int[].class);
    this.readsOnAllOwners =
        Versions.find(
            modes, "allowsReadPropertyAll" + (ofNodes ? "Labels" : "RelTypes"), int.class);
    this.hasRules = ofKind == null && ofNodes ? unnamed : ofKind;
    this.canHaveRules =
        ofNodes
            || unnamed == null
            || Arrays.stream(modes.getMethods())
                .anyMatch(method -> method.getName().matches(".*Rel.*Rules"));
  }

  /** {@code owners} gives the tokens of all labels or types, and the one that stands for any. */
  boolean allowEverywhere(Object mode, int key, Supplier<int[]> owners) {
    if (readsAllMatching != null) {
      return (Boolean) Versions.call(readsAllMatching, mode, owners.get(), new int[] {key});
    }
    return readsOnAllOwners != null
        && (Boolean) Versions.call(readsOnAllOwners, mode, key)
        && (hasRules == null
            ? !canHaveRules
            : !(Boolean) Versions.call(hasRules, mode, (Object) new int[] {key}));
  }
}
