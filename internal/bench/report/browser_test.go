//go:build browser

package report

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

func TestThePageLoadsInABrowser(t *testing.T) {
	text, err := page(sample(t))
	path := filepath.Join(t.TempDir(), "report.html")
	if err != nil || os.WriteFile(path, text, 0o666) != nil {
		t.Fatal("no page:", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()

	var complaints sync.Map
	if err := chromedp.Listen(ctx, func(event any) {
		switch e := event.(type) {
		case *log.EventEntryAdded:
			complaints.Store(e.Entry.Text, true)
		case *runtime.EventExceptionThrown:
			complaints.Store(e.ExceptionDetails.Text, true)
		case *network.EventRequestWillBeSent:
			if url := e.Request.URL; !strings.HasSuffix(url, "report.html") && !strings.HasPrefix(url, "data:") {
				complaints.Store("a request for "+url, true)
			}
		}
	}); err != nil {
		t.Fatal(err)
	}
	for _, width := range []int64{1400, 360} {
		if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 800), chromedp.Navigate("file://"+path)); err != nil {
			t.Fatal(err)
		}
		seen, err := chromedp.Run(ctx, chromedp.Evaluate[struct{ Figures, Scripts, Overflow int }](`({
			Figures: [...document.querySelectorAll("figure")].filter(f => f.querySelector(".panels svg").getBoundingClientRect().height > 100).length,
			Scripts: document.scripts.length,
			Overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
		})`))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := fmt.Sprintf("%+v", seen), fmt.Sprintf("{Figures:%d Scripts:0 Overflow:0}", len(Figures())); got != want {
			t.Errorf("at %d pixels: %s, want %s", width, got, want)
		}
	}
	complaints.Range(func(complaint, _ any) bool {
		t.Error(complaint)
		return true
	})
}
