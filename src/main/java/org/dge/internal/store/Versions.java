package org.dge.internal.store;

import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.storageengine.api.TransactionIdStore;

/** The calls that differ between Neo4j 5.26 and 2026. */
final class Versions {
  private static final @Nullable Method CLOSED_ID =
      find(TransactionIdStore.class, "getHighestGapFreeClosedTransactionId");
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

  private Versions() {}

  /** {@code owners} gives the tokens of all labels or types, and the one that stands for any. */
  static boolean readsEverywhere(AccessMode mode, PropertyKey key, Supplier<int[]> owners) {
    Method current = key.ofNode() ? READS_NODES : READS_RELATIONSHIPS;
    if (current != null) {
      return (Boolean) call(current, mode, owners.get(), new int[] {key.token()});
    }
    return key.ofNode()
        ? mode.allowsReadPropertyAllLabels(key.token()) && !mode.hasPropertyReadRules(key.token())
        : mode.allowsReadPropertyAllRelTypes(key.token());
  }

  /** The id up to which every transaction has reached the store. */
  static long appliedTransactionId(TransactionIdStore ids) {
    return CLOSED_ID == null ? ids.getLastClosedTransactionId() : (Long) call(CLOSED_ID, ids);
  }

  /** What starts a query in the caller's version of Cypher. */
  static String cypherPrefix(ProcedureCallContext context) {
    return LANGUAGE == null
        ? ""
        : ((Enum<?>) call(LANGUAGE, context)).name().replace('_', ' ') + " ";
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
