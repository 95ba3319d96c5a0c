package usability

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"graphmeter/internal/bench/usability/chat"
	"graphmeter/results"
)

const secret = "sk-test-0123456789"

// A server speaks the chat protocol on loopback. Its faults are served first, one for each request.
type server struct {
	faults []http.HandlerFunc
	// write and judge give the model's text.
	write, judge func(user string, count int) string

	lock               sync.Mutex
	requests           int
	written, judgments int
}

func completion(content, finish string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(map[string]any{"id": "1", "object": "chat.completion", "choices": []any{
			map[string]any{"index": 0, "finish_reason": finish, "message": map[string]any{"role": "assistant", "content": content}},
		}})
	}
}

func failing(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var request struct {
		Model    string
		Messages []struct{ Role, Content string }
	}
	if json.NewDecoder(r.Body).Decode(&request) != nil || r.URL.Path != "/v1/chat/completions" || request.Model != "mock" ||
		len(request.Messages) != 2 || r.Header.Get("Authorization") != "Bearer "+secret {
		failing(http.StatusNotFound, "not the protocol")(w, r)
		return
	}
	s.next(request.Messages[0].Content == judgeInstructions, request.Messages[1].Content)(w, r)
}

func (s *server) next(isJudge bool, user string) http.HandlerFunc {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.requests++; len(s.faults) > 0 {
		fault := s.faults[0]
		if s.faults = s.faults[1:]; fault != nil {
			return fault
		}
	}
	if isJudge {
		s.judgments++
		return completion(s.judge(user, s.judgments), "stop")
	}
	s.written++
	return completion(s.write(user, s.written), "stop")
}

func fenced(code string) string {
	return "Here it is:\n```go\n" + code + "\n```\nRun it:\n```\ngo run .\n```"
}

// serve returns a server whose judge marks 60, 80, 100 and then 20, 40, 60 by turns, and an order for it.
func serve(t *testing.T, faults ...http.HandlerFunc) (*server, Order) {
	t.Setenv(chat.KeyVariable, secret)
	Shipped = os.DirFS("../../..")
	s := &server{
		faults: faults, write: func(string, int) string { return fenced("package main // the solution") },
		judge: func(_ string, count int) string {
			return fmt.Sprintf(`{"reason": "so", "compliance": %d, "correctness": %d, "readability": %d}`, 20+count%2*40, 40+count%2*40, 60+count%2*40)
		},
	}
	listener := httptest.NewServer(s)
	t.Cleanup(listener.Close)
	return s, Order{
		Platform: builtinName, Algorithms: []string{"wcc"}, Folder: t.TempDir(), Repeat: 2, Warn: func(string) {}, Checkout: "../../..",
		Weights: results.Criteria{Compliance: 35, Correctness: 35, Readability: 30},
		Chat:    chat.Settings{Endpoint: listener.URL + "/v1", Model: "mock", Timeout: time.Minute, Retries: 2},
		Limits:  Limits{Time: time.Minute, Memory: 1 << 30},
	}
}

// kept returns all text in a folder.
func kept(t *testing.T, folder string) string {
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
	var all []byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if all = append(all, text...); err != nil {
			t.Fatal(err)
		}
	}
	return string(all)
}
