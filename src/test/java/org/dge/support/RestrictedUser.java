package org.dge.support;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.function.Consumer;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Community Edition has no roles, so this stands in for a user who is denied something. */
public final class RestrictedUser {
  private RestrictedUser() {}

  /**
   * {@code hidden} is "label" for {@code Secret}, "type" for {@code SPIES} or "property" for {@code
   * pin}.
   */
  public static void run(
      TestDatabase database, String hidden, boolean boosted, Consumer<Transaction> work) {
    try (Transaction transaction = database.service.beginTx();
        KernelTransaction.Revertable ignored = enter(transaction, hidden, boosted)) {
      work.accept(transaction);
    }
  }

  /** As {@link #run}, until the result is closed. */
  public static KernelTransaction.Revertable enter(
      Transaction transaction, String hidden, boolean boosted) {
    KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
    return kernel.overrideWith(
        kernel.securityContext().withMode(hiding(hidden, boosted, kernel.tokenRead())));
  }

  private static AccessMode hiding(String hidden, boolean boosted, TokenRead tokens) {
    int label = hidden.equals("label") ? tokens.nodeLabel("Secret") : -2;
    int type = hidden.equals("type") ? tokens.relationshipType("SPIES") : -2;
    int key = hidden.equals("property") ? tokens.propertyKey("pin") : -2;
    return (AccessMode)
        Proxy.newProxyInstance(
            AccessMode.class.getClassLoader(),
            new Class<?>[] {AccessMode.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "allowsTraverseAllLabels", "allowsTraverseAllNodesWithLabel" -> label < 0;
                  case "disallowsTraverseLabel" -> arguments[0].equals(label);
                  case "allowsTraverseNode" ->
                      Arrays.stream((int[]) arguments[0]).noneMatch(own -> own == label);
                  case "allowsTraverseNodeWithPropertyRules" ->
                      Arrays.stream((int[]) arguments[1]).noneMatch(own -> own == label);
                  case "allowsTraverseAllRelTypes" -> type < 0;
                  case "allowsTraverseRelType" ->
                      type < 0 || !(arguments[0].equals(type) || arguments[0].equals(-1));
                  case "disallowsTraverseRelType" -> arguments[0].equals(type);
                  case "allowsReadPropertyAllLabels" -> !arguments[0].equals(key);
                  case "allowsReadNodeProperty" -> !arguments[1].equals(key);
                  case "shouldBoostProcedure" ->
                      boosted ? PermissionState.EXPLICIT_GRANT : PermissionState.NOT_GRANTED;
                  default -> method.invoke(AccessMode.Static.FULL, arguments);
                });
  }
}
