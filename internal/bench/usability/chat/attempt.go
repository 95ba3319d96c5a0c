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
)

// An attempt is one request, with the response as it came.
type attempt struct {
	Time   time.Time `json:"time"`
	Status int       `json:"status,omitempty"`
	Body   string    `json:"body,omitempty"`
	Error  string    `json:"error,omitempty"`

	header http.Header
	err    error
	choice *choice // nil unless the model has answered
}

type choice struct {
	Message      *struct{ Content, Refusal string }
	FinishReason string `json:"finish_reason"`
}

var (
	errMalformed = errors.New("the response is not a chat completion")
	errRedirect  = errors.New("the endpoint redirects to another server, or without end")
)

func (c *Client) attempt(request []byte) attempt {
	a := attempt{Time: time.Now().UTC()}
	if a.err = c.post(request, &a); a.err != nil {
		a.Error = c.redact(a.err.Error())
	}
	return a
}

func (c *Client) post(body []byte, a *attempt) error {
	request, err := http.NewRequest(http.MethodPost, c.settings.Endpoint+"/chat/completions", bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header = http.Header{"Content-Type": {"application/json"}, "Accept": {"application/json"}}
	if c.key != "" {
		request.Header.Set("Authorization", "Bearer "+c.key)
	}
	response, err := (&http.Client{Timeout: c.settings.Timeout, CheckRedirect: stayOnServer}).Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	const longest = 16 << 20
	body, err = io.ReadAll(io.LimitReader(response.Body, longest))
	a.Status, a.Body, a.header = response.StatusCode, c.redact(string(body)), response.Header
	if err != nil || a.Status >= http.StatusBadRequest {
		return err
	}
	var completion struct{ Choices []choice }
	if json.Unmarshal(body, &completion) != nil || len(completion.Choices) == 0 || completion.Choices[0].Message == nil {
		return errMalformed
	}
	a.choice = &completion.Choices[0]
	return nil
}

// stayOnServer keeps the key and the prompts from any server but the one that the user named.
func stayOnServer(next *http.Request, earlier []*http.Request) error {
	const most = 10
	if first := earlier[0].URL; next.URL.Scheme != first.Scheme || next.URL.Host != first.Host || len(earlier) >= most {
		return errRedirect
	}
	return nil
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
	return errors.Is(a.err, errMalformed) || a.fault().Code != "model_not_found" &&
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
