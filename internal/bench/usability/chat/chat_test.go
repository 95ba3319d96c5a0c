package chat

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func ask(t *testing.T, settings Settings, handler http.HandlerFunc) (Reply, error) {
	server := httptest.NewServer(handler)
	defer server.Close()
	settings.Endpoint, settings.Model = server.URL+"/v1/", "m"
	client, err := New(settings, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return client.Ask("label", Prompt{"s", "u"})
}

func TestARequestHasOnlyWhatWasSet(t *testing.T) {
	t.Setenv(KeyVariable, "")
	const start = `{"model":"m","messages":[{"content":"s","role":"system"},{"content":"u","role":"user"}]`
	for want, settings := range map[string]Settings{
		start + "}": {}, start + `,"max_completion_tokens":5,"temperature":0}`: {MostTokens: 5, Temperature: new(0.0)},
	} {
		reply, err := ask(t, settings, func(w http.ResponseWriter, r *http.Request) {
			if body, _ := io.ReadAll(r.Body); string(body) != want || r.Header["Authorization"] != nil || r.URL.Path != "/v1/chat/completions" {
				t.Errorf("%s got %v %s", r.URL, r.Header, body)
			}
			fmt.Fprint(w, `{"choices": [{"message": {"content": "yes"}}]}`)
		})
		if reply.Text != "yes" {
			t.Error(reply, err)
		}
	}
}

func TestHeadersDecideOnAnotherAttempt(t *testing.T) {
	var strays atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { strays.Add(1) }))
	defer other.Close()
	for _, c := range []struct {
		status            int
		name, value, want string
	}{
		{408, "Retry-After", "0", "after 2 attempts: 408"},
		{429, "Retry-After", "121", "after 1 attempt: 429"},
		{403, "X-Should-Retry", "true", "after 2 attempts: 403"},
		{500, "X-Should-Retry", "false", "after 1 attempt: 500"},
		{307, "Location", other.URL, errRedirect.Error()},
		{307, "Location", "/again", "after 1 attempt"},
	} {
		_, err := ask(t, Settings{Retries: 1}, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set(c.name, c.value)
			w.WriteHeader(c.status)
		})
		if err == nil || !strings.Contains(err.Error(), c.want) || strays.Load() > 0 {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestPausesGrowUnlessTheServerNamesOne(t *testing.T) {
	for _, c := range []struct {
		name, value string
		retries     int
		least, most float64
	}{
		{"Retry-After", "7", 0, 7, 7},
		{"Retry-After-Ms", "250", 3, .25, .25},
		{"Retry-After", time.Now().Add(time.Hour).UTC().Format(http.TimeFormat), 0, 3000, 3600},
		{"Retry-After", "Sun, 06 Nov 1994 08:49:37 GMT", 0, 0, 0},
		{"Retry-After", "-1", 0, .375, .5},
		{"Retry-After", "NaN", 3, 3, 4},
		{"Retry-After", "", 5000, 90, 120},
	} {
		if got := (attempt{header: http.Header{c.name: {c.value}}}).pause(c.retries); !(got >= c.least && got <= c.most) {
			t.Errorf("%v: %v", c, got)
		}
	}
}
