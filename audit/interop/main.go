// Checks a server's log with Go's transparency-log packages, and none of Attestream's code.
//
//	interop SERVER TRUST_FILE TOKEN_FILE
//
// Exit 0: accepted. 1: rejected. 2: could not check. It holds every entry's hash in memory.
package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

type server struct {
	url, token string
	key        note.Verifier
	tiles      map[tlog.Tile][]byte
}

func main() {
	if len(os.Args) != 4 {
		need(fmt.Errorf("usage: interop SERVER TRUST_FILE TOKEN_FILE"))
	}
	var trust struct{ LogKey string }
	need(json.Unmarshal(read(os.Args[2]), &trust))
	key, err := note.NewVerifier(trust.LogKey)
	need(err)
	s := &server{os.Args[1], strings.TrimSpace(string(read(os.Args[3]))), key, map[tlog.Tile][]byte{}}

	tree := s.open(s.get("/log/checkpoint"))
	leaves, stored := s.entries(tree.N)
	s.checkTiles(tree, leaves, stored)
	sizes := sample(tree.N)
	for _, size := range sizes {
		s.checkInclusion(size-1, leaves[size-1])
	}
	for i, from := range sizes {
		for _, to := range sizes[i+1:] {
			s.checkConsistency(from, to, stored)
		}
	}
	fmt.Printf("accepted: %d entries, %d tiles, %d inclusion and %d consistency proofs\n",
		tree.N, len(s.tiles), len(sizes), len(sizes)*(len(sizes)-1)/2)
}

// open verifies a signed note, and reads it as a C2SP checkpoint.
func (s *server) open(signed []byte) tlog.Tree {
	opened, err := note.Open(signed, note.VerifierList(s.key))
	judge("checkpoint", err)
	lines := strings.Split(opened.Text, "\n")
	require("checkpoint", len(lines) == 4 && lines[0] == s.key.Name(), "not this log's three lines")
	size, err := strconv.ParseInt(lines[1], 10, 64)
	judge("checkpoint", err)
	root, err := tlog.ParseHash(lines[2])
	judge("checkpoint", err)
	return tlog.Tree{N: size, Hash: root}
}

// entries builds Go's own tree over the first n entries.
func (s *server) entries(n int64) ([]tlog.Hash, tlog.HashReader) {
	var leaves, hashes []tlog.Hash
	stored := tlog.HashReaderFunc(func(indexes []int64) ([]tlog.Hash, error) {
		found := make([]tlog.Hash, len(indexes))
		for i, index := range indexes {
			found[i] = hashes[index]
		}
		return found, nil
	})
	for at := int64(0); at < n; {
		page := s.get(fmt.Sprintf("/v1/entries?from=%d&limit=%d", at, n-at))
		require("entries", len(page) > 0, "fewer than the checkpoint says")
		for _, entry := range bytes.Split(bytes.TrimSuffix(page, []byte("\n")), []byte("\n")) {
			added, err := tlog.StoredHashes(at, entry, stored)
			need(err)
			leaves, hashes = append(leaves, added[0]), append(hashes, added...)
			at++
		}
	}
	return leaves, stored
}

// checkTiles has Go authenticate the tiles against the root, then compares them with its own.
func (s *server) checkTiles(tree tlog.Tree, leaves []tlog.Hash, stored tlog.HashReader) {
	indexes := make([]int64, tree.N)
	for i := range indexes {
		indexes[i] = tlog.StoredHashIndex(0, int64(i))
	}
	tiled, err := tlog.TileHashReader(tree, s).ReadHashes(indexes)
	judge("tiles", err)
	for i, hash := range tiled {
		require("tiles", hash == leaves[i], fmt.Sprint("another hash for entry ", i))
	}
	for tile, served := range s.tiles {
		own, err := tlog.ReadTileData(tile, stored)
		need(err)
		require("tiles", bytes.Equal(own, served), "other bytes in "+tile.Path())
	}
}

func (s *server) checkInclusion(index int64, leaf tlog.Hash) {
	var receipt struct{ Proof string }
	judge("inclusion", json.Unmarshal(s.get(fmt.Sprint("/v1/records/", index)), &receipt))
	header := fmt.Sprintf("c2sp.org/tlog-proof@v1\nindex %d\n", index)
	path, signed, _ := strings.Cut(receipt.Proof, "\n\n")
	require("inclusion", strings.HasPrefix(receipt.Proof, header), "not this entry's tlog-proof")
	var proof tlog.RecordProof
	for _, line := range strings.Split(path, "\n")[2:] {
		hash, err := tlog.ParseHash(line)
		judge("inclusion", err)
		proof = append(proof, hash)
	}
	tree := s.open([]byte(signed))
	judge("inclusion", tlog.CheckRecord(proof, tree.N, tree.Hash, index, leaf))
}

func (s *server) checkConsistency(from, to int64, stored tlog.HashReader) {
	var answer struct{ Proof []string }
	path := fmt.Sprintf("/v1/consistency?from=%d&to=%d", from, to)
	judge("consistency", json.Unmarshal(s.get(path), &answer))
	proof := make(tlog.TreeProof, len(answer.Proof))
	for i, text := range answer.Proof {
		hash, err := hex.DecodeString(strings.TrimPrefix(text, "0x"))
		require("consistency", err == nil && len(hash) == tlog.HashSize, "not a hash: "+text)
		copy(proof[i][:], hash)
	}
	older, err := tlog.TreeHash(from, stored)
	need(err)
	newer, err := tlog.TreeHash(to, stored)
	need(err)
	judge("consistency", tlog.CheckTree(proof, to, newer, from, older))
}

// sample gives the sizes around each power of two, where a tree changes shape, and n itself.
func sample(n int64) (sizes []int64) {
	for power, last := int64(1), int64(0); power <= n; power *= 2 {
		for size := power - 1; size <= power+1 && size < n; size++ {
			if size > last {
				sizes, last = append(sizes, size), size
			}
		}
	}
	return append(sizes, n)
}

// Height, ReadTiles and SaveTiles make a server a tlog.TileReader.
func (s *server) Height() int { return 8 }

func (s *server) ReadTiles(tiles []tlog.Tile) (data [][]byte, err error) {
	for _, tile := range tiles {
		// C2SP fixes the height, and so leaves it out of the path.
		path := strings.Replace(tile.Path(), "tile/8/", "tile/", 1)
		fmt.Println(path)
		s.tiles[tile] = s.get("/log/" + path)
		data = append(data, s.tiles[tile])
	}
	return data, nil
}

func (s *server) SaveTiles([]tlog.Tile, [][]byte) {}

func (s *server) get(path string) []byte {
	request, err := http.NewRequest("GET", s.url+path, nil)
	need(err)
	if strings.HasPrefix(path, "/v1/") {
		request.Header.Set("Authorization", "Bearer "+s.token)
	}
	response, err := (&http.Client{Timeout: time.Minute}).Do(request)
	need(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	need(err)
	if response.StatusCode != http.StatusOK {
		need(fmt.Errorf("%s: %s: %s", path, response.Status, body))
	}
	return body
}

func read(file string) []byte {
	content, err := os.ReadFile(file)
	need(err)
	return content
}

func need(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "could not check:", err)
		os.Exit(2)
	}
}

func judge(stage string, err error) {
	require(stage, err == nil, fmt.Sprint(err))
}

func require(stage string, holds bool, problem string) {
	if !holds {
		fmt.Fprintf(os.Stderr, "rejected: %s: %s\n", stage, problem)
		os.Exit(1)
	}
}
