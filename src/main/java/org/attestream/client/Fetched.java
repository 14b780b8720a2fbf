package org.attestream.client;

import java.nio.file.Path;
import org.attestream.record.Receipt;

/** A delivery, saved: the opened file or folder, and the receipt beside it. */
public record Fetched(Receipt receipt, Path file, Path receiptFile) {}
