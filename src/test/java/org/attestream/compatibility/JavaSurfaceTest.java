package org.attestream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Compiles a type before and after each kind of change, and compares the two. */
class JavaSurfaceTest {
  /** Before, after, and the words of the finding. */
  private static final List<Change> BREAKING =
      changes(
          """
          public class A {} ~ class B {} ~ A is gone
          public class A {} ~ class A {} ~ A is gone
          public class A {} ~ public interface A {} ~ lost 'class'
          public class A {} ~ public final class A {} ~ lost 'extendable'
          public class A {} ~ public abstract class A {} ~ lost 'instantiable'
          public class A {} ~ public class A { public A(int i) {} } ~ new() is gone
          public interface A {} ~ public sealed interface A {} record B() implements A {} ~ lost 'extendable'
          public class A<T> {} ~ public class A<T extends Number> {} ~ lost '<T1 extends java.lang.Object>'
          public class A extends Exception {} ~ public class A extends Error {} ~ extends java.lang.Exception is gone
          public interface A extends List<Long> {} ~ public interface A extends List<Byte> {} ~ List<java.lang.Long> is gone
          public record A(int i) {} ~ public record A(int i, int j) {} ~ new(int) is gone
          public enum A { X, Y } ~ public enum A { X } ~ > Y:
          public enum A { X, Y } ~ public enum A { X; public static final A Y = X; } ~ lost 'enum constant'
          public class A { public void m() {} } ~ public class A {} ~ m(): void is gone
          public class A { protected void m() {} } ~ public class A { void m() {} } ~ m(): void is gone
          public class A { public void m() {} } ~ public class A { protected void m() {} } ~ lost 'public'
          public class A { public void m() {} } ~ public class A { public static void m() {} } ~ lost 'instance'
          public class A { public static void m() {} } ~ public class A { public void m() {} } ~ lost 'static'
          public class A { public void m() {} } ~ public class A { public final void m() {} } ~ lost 'overridable'
          public interface A { int m(); } ~ public interface A { long m(); } ~ m(): int is gone
          public interface A { void m(int i); } ~ public interface A { void m(long i); } ~ m(int): void is gone
          public interface A { void m(int... i); } ~ public interface A { void m(int[] i); } ~ lost 'varargs'
          public interface A { List<Long> m(); } ~ public interface A { List<Byte> m(); } ~ lost 'generic
          public interface A { void m(List<?> l); } ~ public interface A { void m(List<Object> l); } ~ lost 'generic
          public interface A { void m(); } ~ public interface A { void m() throws Exception; } ~ lost 'unchecked'
          public interface A { void m() throws Exception; } ~ public interface A { void m(); } ~ lost 'throws
          public interface A {} ~ public interface A { void m(); } ~ m(): void is now abstract
          public interface A {} ~ public interface A extends Runnable {} ~ run(): void is now abstract
          public interface A { default void m() {} } ~ public interface A { void m(); } ~ is now abstract
          public abstract class A {} ~ public abstract class A { protected abstract void m(); } ~ is now abstract
          public abstract class A {} ~ public abstract class A { abstract void m(); } ~ is now abstract
          public class A { protected int f; } ~ public class A { private int f; } ~ f: int is gone
          public class A { public int f; } ~ public class A { public final int f = 0; } ~ lost 'writable'
          public class A { public List<Long> f; } ~ public class A { public List<Byte> f; } ~ lost 'generic
          public interface A { int F = 1; } ~ public interface A { int F = 2; } ~ lost '= "1"'
          public interface A { String F = "a | b\\n"; } ~ public interface A { String F = "a | c\\n"; } ~ lost '= "a
          public interface A { Long m(); } ~ public interface A extends B<Long> {} interface B<T> { T m(); } ~ Long is gone
          """);

  private static final List<Change> COMPATIBLE =
      changes(
          """
          public class A {} ~ public class A implements Cloneable { public int f; public void m() {} }
          public class A { protected void m() {} } ~ public class A { public void m() {} }
          public final class A { public void m() {} } ~ public final class A { public final void m() {} }
          public abstract class A { public abstract void m(); } ~ public class A { public void m() {} }
          public interface A {} ~ public interface A { default void m() {} static void n() {} }
          public interface A<T> { <U> T m(U u); } ~ public interface A<X> { <Y> X m(Y y); }
          public interface A { void m(); } ~ public interface A { void m() throws IllegalStateException; }
          public interface A { String F = "a | b\\n"; } ~ public interface A extends B {} interface B { String F = "a | b\\n"; }
          public enum A { X } ~ public enum A { X, Y }
          public record A(int i) {} ~ public record A(int i, int j) { public A(int i) { this(i, 0); } }
          public class A { public String toString() { return ""; } } ~ public class A {}
          public class A { public int f; protected void m() {} } ~ public class A extends B {} class B { public int f; protected void m() {} }
          public class A { public List<Long> m() { return null; } } ~ public class A extends B<Long> {} class B<T> { public List<T> m() { return null; } }
          public sealed interface A {} record B() implements A {} ~ public sealed interface A { int i(); } record B(int i) implements A {}
          """);

  private static final Change INTERNAL = new Change("a.internal.b", "public class A {}", "", "");

  private static URLClassLoader before;
  private static URLClassLoader after;
  private static int count;

  private record Change(String home, String before, String after, String finding) {}

  private static List<Change> changes(String table) {
    return table
        .lines()
        .map(line -> line.split(" ~ ", -1))
        .map(row -> new Change("p" + count++, row[0], row[1], row.length > 2 ? row[2] : ""))
        .toList();
  }

  @BeforeAll
  static void compileBoth(@TempDir Path folder) throws IOException {
    before = compile(folder.resolve("before"), Change::before);
    after = compile(folder.resolve("after"), Change::after);
  }

  @AfterAll
  static void close() throws IOException {
    before.close();
    after.close();
  }

  private static URLClassLoader compile(Path folder, Function<Change, String> source)
      throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", folder.toString(), "-d", folder.toString()));
    for (Change change :
        Stream.of(BREAKING, COMPATIBLE, List.of(INTERNAL)).flatMap(List::stream).toList()) {
      Path file = Files.createDirectories(folder.resolve(change.home())).resolve("A.java");
      Files.writeString(
          file, "package " + change.home() + "; import java.util.List; " + source.apply(change));
      arguments.add(file.toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, null);
  }

  private static List<String> breaks(Change change, boolean supported)
      throws ReflectiveOperationException {
    List<String> types = List.of(change.home() + ".A");
    String baseline = JavaSurface.promised(types, name -> supported, before).toString();
    return Surface.parse(baseline).brokenBy(JavaSurface.offered(types, after));
  }

  @ParameterizedTest
  @FieldSource("BREAKING")
  void aBreakIsFound(Change change) throws ReflectiveOperationException {
    assertThat(breaks(change, true)).anyMatch(finding -> finding.contains(change.finding()));
  }

  @ParameterizedTest
  @FieldSource("COMPATIBLE")
  void aCompatibleChangePasses(Change change) throws ReflectiveOperationException {
    assertThat(breaks(change, true)).isEmpty();
  }

  @ParameterizedTest
  @FieldSource("BREAKING")
  void anUnsupportedTypeKeepsOnlyItsName(Change change) throws ReflectiveOperationException {
    assertThat(breaks(change, false)).hasSize(change.after().startsWith("public") ? 0 : 1);
  }

  @Test
  void internalPackagesAreExempt() throws ReflectiveOperationException {
    assertThat(breaks(INTERNAL, true)).isEmpty();
  }
}
