package org.dge.internal.store.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each interface has the methods of Neo4j's access mode in some release. */
class PropertyRulesTest {
  /** One that names its rules in an unknown way. */
  public interface Unknown {
    boolean allowsReadPropertyAllLabels(int key);

    boolean allowsReadPropertyAllRelTypes(int key);
  }

  /** 5.26. */
  public interface RulesOnNodes extends Unknown {
    boolean hasPropertyReadRules(int... keys);
  }

  /** 2025.03. */
  public interface RulesOnBoth extends Unknown {
    boolean hasNodePropertyReadRules(int... keys);

    boolean hasRelPropertyReadRules(int... keys);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyAUserWithoutRulesSharesColumns(boolean ofNodes) {
    assertThat(allows(RulesOnBoth.class, ofNodes, "")).isTrue();
    assertThat(allows(RulesOnBoth.class, ofNodes, "hasNodePropertyReadRules")).isEqualTo(!ofNodes);
    assertThat(allows(RulesOnBoth.class, ofNodes, "hasRelPropertyReadRules")).isEqualTo(ofNodes);
    assertThat(allows(RulesOnNodes.class, ofNodes, "")).isTrue();
    assertThat(allows(RulesOnNodes.class, ofNodes, "hasPropertyReadRules")).isEqualTo(!ofNodes);
    assertThat(allows(Unknown.class, ofNodes, "")).isFalse();
    assertThat(allows(Runnable.class, ofNodes, "")).isFalse();
  }

  private static boolean allows(Class<?> modes, boolean ofNodes, String rule) {
    Object mode =
        Proxy.newProxyInstance(
            PropertyRulesTest.class.getClassLoader(),
            new Class<?>[] {modes},
            (proxy, method, arguments) ->
                method.getName().startsWith("allows") || method.getName().equals(rule));
    return new PropertyRules(modes, ofNodes).allowEverywhere(mode, 0, () -> new int[0]);
  }
}
