package chat

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"
)

// An attempt is one request, with the response as it came.
type attempt struct {
	Time   time.Time `json:"time"`
	Status int       `json:"status,omitempty"`
	Body   string    `json:"body,omitempty"`
	Error  string    `json:"error,omitempty"`
}

var errMalformed = errors.New("the response is not a chat completion")

// watch notes each attempt. It has the library try again after a response that broke off or is
// malformed, and not after one that says that the money has run out.
func (c *Client) watch(note func(attempt)) option.Middleware {
	return func(request *http.Request, send option.MiddlewareNext) (*http.Response, error) {
		a := attempt{Time: time.Now().UTC()}
		response, err := send(request)
		if err == nil {
			var body []byte
			body, err = rewind(response)
			a.Status, a.Body = response.StatusCode, c.redact(string(body))
		}
		if err == nil && a.Status < http.StatusBadRequest && !isCompletion(a.Body) {
			err = errMalformed
		}
		if err != nil {
			a.Error = c.redact(err.Error())
			note(a)
			return nil, err
		}
		note(a)
		if fault := a.fault(); fault.Type == "insufficient_quota" || fault.Code == "insufficient_quota" {
			response.Header.Set("x-should-retry", "false")
		}
		response.Header.Set("Content-Type", "application/json")
		return response, nil
	}
}

// rewind reads a response's body, and leaves it to be read again.
func rewind(response *http.Response) ([]byte, error) {
	const longest = 16 << 20
	body, err := io.ReadAll(io.LimitReader(response.Body, longest))
	response.Body.Close()
	response.Body = io.NopCloser(bytes.NewReader(body))
	return body, err
}

func isCompletion(body string) bool {
	var completion openai.ChatCompletion
	return json.Unmarshal([]byte(body), &completion) == nil && len(completion.Choices) > 0 && completion.Choices[0].JSON.Message.Valid()
}

type fault struct {
	Message, Type string
	Code          any
}

func (a attempt) fault() fault {
	var body struct{ Error fault }
	if json.Unmarshal([]byte(a.Body), &body) != nil || body.Error.Message == "" {
		const longest = 200
		body.Error.Message = a.Body[:min(len(a.Body), longest)]
	}
	return body.Error
}

// concernsOnePrompt tells a prompt that is too long, say, from a wrong key or a server that is down.
func (a attempt) concernsOnePrompt() bool {
	return a.Error == errMalformed.Error() || a.fault().Code != "model_not_found" &&
		slices.Contains([]int{http.StatusBadRequest, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity}, a.Status)
}

func (a attempt) String() string {
	if a.Error != "" {
		return a.Error
	}
	text := fmt.Sprintf("%d %s: %q", a.Status, http.StatusText(a.Status), a.fault().Message)
	if a.Status == http.StatusUnauthorized {
		text += "; the key is read from " + KeyVariable
	}
	return text
}
