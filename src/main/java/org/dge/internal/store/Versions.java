package org.dge.internal.store;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.storageengine.api.TransactionIdStore;

/** The calls that differ between Neo4j 5.26 and 2026. */
final class Versions {
  private static final Method CLOSED_ID =
      requireNonNull(
          Stream.of("getHighestGapFreeClosedTransactionId", "getLastClosedTransactionId")
              .map(name -> find(TransactionIdStore.class, name))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null));
  private static final @Nullable Method LANGUAGE =
      find(ProcedureCallContext.class, "calledwithQueryLanguage");

  private static final @Nullable Method READS_NODES =
      find(
          AccessMode.class,
          "allowsTraverseAndReadAllMatchingNodeProperties",
          int[].class,
          int[].class);
  private static final @Nullable Method READS_RELATIONSHIPS =
      find(
          AccessMode.class,
          "allowsTraverseAndReadAllMatchingRelProperties",
          int[].class,
          int[].class);

  // Those of 5.26.
  private static final @Nullable Method READS_ON_ALL_LABELS =
      find(AccessMode.class, "allowsReadPropertyAllLabels", int.class);
  private static final @Nullable Method READS_ON_ALL_TYPES =
      find(AccessMode.class, "allowsReadPropertyAllRelTypes", int.class);
  private static final @Nullable Method HAS_READ_RULES =
      find(AccessMode.class, "hasPropertyReadRules", int[].class);

  private Versions() {}

  /** {@code owners} gives the tokens of all labels or types, and the one that stands for any. */
  static boolean readsEverywhere(AccessMode mode, PropertyKey key, Supplier<int[]> owners) {
    Method current = key.ofNode() ? READS_NODES : READS_RELATIONSHIPS;
    if (current != null) {
      return (Boolean) call(current, mode, owners.get(), new int[] {key.token()});
    }
    return key.ofNode()
        ? (Boolean) call(requireNonNull(READS_ON_ALL_LABELS), mode, key.token())
            && !(Boolean)
                call(requireNonNull(HAS_READ_RULES), mode, (Object) new int[] {key.token()})
        : (Boolean) call(requireNonNull(READS_ON_ALL_TYPES), mode, key.token());
  }

  /** The id up to which every transaction has reached the store. */
  static long appliedTransactionId(TransactionIdStore ids) {
    return (Long) call(CLOSED_ID, ids);
  }

  /** What starts a query in the caller's version of Cypher. */
  static String cypherPrefix(ProcedureCallContext context) {
    return LANGUAGE == null
        ? ""
        : ((Enum<?>) call(LANGUAGE, context)).name().replace('_', ' ') + " ";
  }

  /** A field that Neo4j keeps to itself. */
  static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException failure) {
      throw misfit(failure);
    }
  }

  static IllegalStateException misfit(ReflectiveOperationException failure) {
    return new IllegalStateException("dge does not fit this version of Neo4j", failure);
  }

  private static @Nullable Method find(Class<?> type, String name, Class<?>... parameters) {
    try {
      return type.getMethod(name, parameters);
    } catch (NoSuchMethodException older) {
      return null;
    }
  }

  private static Object call(Method method, Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException failure) {
      throw misfit(failure);
    }
  }
}
