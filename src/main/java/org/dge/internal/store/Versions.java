package org.dge.internal.store;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.storageengine.api.TransactionIdStore;

/** The calls that differ between Neo4j 5.26 and 2026. */
final class Versions {
  private static final @Nullable Method CLOSED_ID =
      find(TransactionIdStore.class, "getHighestGapFreeClosedTransactionId");
  private static final @Nullable Method LANGUAGE =
      find(ProcedureCallContext.class, "calledwithQueryLanguage");

  private Versions() {}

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

  private static @Nullable Method find(Class<?> type, String name) {
    try {
      return type.getMethod(name);
    } catch (NoSuchMethodException older) {
      return null;
    }
  }

  private static Object call(Method method, Object target) {
    try {
      return method.invoke(target);
    } catch (ReflectiveOperationException failure) {
      throw misfit(failure);
    }
  }
}
