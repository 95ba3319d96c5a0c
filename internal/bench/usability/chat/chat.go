// Package chat asks a language model through the OpenAI-compatible chat API, and keeps every
// prompt and reply.
package chat

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"graphmeter/internal/bench/resume"
	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// KeyVariable names the environment variable that holds the API key. A local server needs none.
const KeyVariable = "OPENAI_API_KEY"

// Settings say whom to ask, and how.
type Settings struct {
	Endpoint string `json:"endpoint"`
	Model    string `json:"model"`
	// These are left to the server while they are zero: some models refuse any other.
	MostTokens  int      `json:"max_tokens,omitempty"`
	Temperature *float64 `json:"temperature,omitempty"`
	// Timeout is for one attempt, and Retries is how many may follow the first.
	Timeout time.Duration `json:"-"`
	Retries int           `json:"-"`
}

// Validate names a setting that is wrong.
func (s Settings) Validate() error {
	switch address, err := url.Parse(s.Endpoint); {
	case s.Endpoint == "" || s.Model == "":
		return errors.New("there is no default model: name one with --endpoint and --model, or pass --dry-run")
	case err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https"):
		return errors.New("the endpoint must be a URL such as http://localhost:11434/v1")
	case address.User != nil || address.RawQuery != "":
		return fmt.Errorf("the endpoint goes into the records, so it can have no password or query; put the key in %s", KeyVariable)
	}
	return nil
}

// A Prompt is a model's instructions, and what it is to work on.
type Prompt struct {
	System string `json:"system"`
	User   string `json:"user"`
}

// A Reply has the model's text, or else the reason why there is none to use.
type Reply struct {
	Text  string `json:"text,omitempty"`
	Fault string `json:"fault,omitempty"`
}

// An exchange is the record of one prompt.
type exchange struct {
	Schema int `json:"schema"`
	Settings
	Prompt
	Attempts []attempt `json:"attempts"`
	// Reply is set once the model has answered, well or not.
	Reply *Reply `json:"reply,omitempty"`
}

// A Client keeps its exchanges in a folder.
type Client struct {
	settings    Settings
	folder, key string
}

// New returns a client with the key that the environment has.
func New(settings Settings, folder string) (*Client, error) {
	settings.Endpoint = strings.TrimRight(settings.Endpoint, "/") // it is part of an exchange's name
	return &Client{settings, folder, strings.TrimSpace(os.Getenv(KeyVariable))}, os.MkdirAll(folder, 0o777)
}

// Ask returns the reply to a prompt, which is the kept one if that label has had it before. An error
// means that no further prompt would fare better.
func (c *Client) Ask(label string, prompt Prompt) (Reply, error) {
	x := exchange{Schema: results.Schema, Settings: c.settings, Prompt: prompt}
	path := filepath.Join(c.folder, resume.Name(label, []any{label, c.settings, prompt})+".json")
	if resume.Load(path, &x); x.Reply != nil {
		if x.Reply.Text = withoutThoughts(x.Reply.Text); *x.Reply != (Reply{}) {
			return *x.Reply, nil
		}
		x.Reply = nil
	}
	attempts, err := c.complete(prompt)
	if err != nil {
		return Reply{}, err
	}
	x.Attempts = append(x.Attempts, attempts...)
	last := attempts[len(attempts)-1]
	var reply Reply
	switch {
	case last.choice != nil:
		if reply = c.replyIn(last.choice); reply.Fault != faultEmpty && reply.Fault != faultBroken {
			x.Reply = &reply
		}
	case last.concernsOnePrompt():
		reply.Fault = last.String()
	default:
		err = fmt.Errorf("%s, after %s: %s", c.settings.Endpoint, figures.Counted(len(attempts), "attempt"), last)
	}
	return reply, errors.Join(err, resume.Save(path, x))
}

// complete makes attempts until one has an answer, or no other is worth making.
func (c *Client) complete(prompt Prompt) (attempts []attempt, _ error) {
	request, err := json.Marshal(struct {
		Model       string              `json:"model"`
		Messages    []map[string]string `json:"messages"`
		MostTokens  int                 `json:"max_completion_tokens,omitempty"`
		Temperature *float64            `json:"temperature,omitempty"`
	}{
		c.settings.Model, []map[string]string{{"role": "system", "content": prompt.System}, {"role": "user", "content": prompt.User}},
		c.settings.MostTokens, c.settings.Temperature,
	})
	if err != nil {
		return nil, err
	}
	for retries := 0; ; retries++ {
		a := c.attempt(request)
		attempts = append(attempts, a)
		pause := a.pause(retries)
		if !a.mayPass() || retries >= c.settings.Retries || pause > longestPause {
			return attempts, nil
		}
		time.Sleep(time.Duration(pause * float64(time.Second)))
	}
}

// These faults are more likely the server's than the model's, so a later run asks again.
const (
	faultEmpty  = "the reply is empty"
	faultBroken = "the reply was broken off by the server"
)

// thoughts are what some local models put before their answer. The opening tag may have been part of the prompt.
var thoughts = regexp.MustCompile(`(?s)^.*</think>|^\s*<think>.*`)

func withoutThoughts(text string) string {
	return strings.TrimSpace(thoughts.ReplaceAllString(text, ""))
}

func (c *Client) replyIn(choice *choice) Reply {
	text := withoutThoughts(c.redact(choice.Message.Content))
	switch {
	case choice.FinishReason == "length":
		return Reply{Fault: "the reply was cut off at the limit of tokens"}
	case choice.FinishReason == "content_filter":
		return Reply{Fault: "the reply was stopped by the server's filter"}
	case choice.FinishReason == "abort" || choice.FinishReason == "error":
		return Reply{Fault: faultBroken}
	case choice.Message.Refusal != "":
		return Reply{Fault: "the model refused: " + c.redact(choice.Message.Refusal)}
	case text == "":
		return Reply{Fault: faultEmpty}
	}
	return Reply{Text: text}
}

// redact spares a key of a few letters, which is a local server's stand-in, and may be any word.
func (c *Client) redact(text string) string {
	const shortestSecret = 8
	if len(c.key) < shortestSecret {
		return text
	}
	return strings.NewReplacer(c.key, "[key]", strings.ReplaceAll(c.key, "/", `\/`), "[key]").Replace(text)
}
