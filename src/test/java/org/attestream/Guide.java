package org.attestream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The shell blocks of a Markdown file in the checkout, as a reader would copy them. */
record Guide(List<String> blocks) {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```$");

  static Guide of(String file) throws IOException {
    String text = Files.readString(Path.of(System.getProperty("attestream.home"), file));
    List<String> blocks = BLOCK.matcher(text).results().map(block -> block.group(1)).toList();
    assertThat(blocks).as(file).isNotEmpty();
    return new Guide(blocks);
  }

  /** The commands of the first blocks, however they are joined. */
  List<String> commands(int count) {
    return blocks.stream()
        .limit(count)
        .flatMap(block -> Stream.of(block.strip().split("\n|&&|;|\\|", -1)))
        .map(command -> command.replaceAll(" #.*", "").strip())
        .toList();
  }
}
