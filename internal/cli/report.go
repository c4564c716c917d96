package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/internal/slicing"
	"omavalvonta/store"
)

// reportFlags is the flags of report. Those that need no reading go straight into the order.
type reportFlags struct {
	order                      request.Direct
	criteria                   store.Criteria
	period                     *periodFlags
	masks                      []string
	received, maskReason, path string
	accept                     string
}

func (a *app) reportCommand() *cobra.Command {
	var (
		f     reportFlags
		login *string
	)
	use := "report --as LOGIN --level 1|2|3 --for client|guardian|authority|internal --client HETU|ID --requester NAME " +
		"[--from DAY --to DAY] --format pdf|html|xlsx -o FILE"
	command := a.command(use, func(ctx context.Context, _ []string) error {
		// An internal report's requester is known only after the login, whose name stands in until then.
		byIssuer := f.order.Audience == report.ForInternal && f.order.Requester == ""
		if byIssuer {
			f.order.Requester = *login
		}
		if err := a.completeOrder(&f, event.DayOf(time.Now())); err != nil {
			return usage(err)
		}
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			// The report needs every client's name to scrub, and another core can open them meanwhile.
			var warming sync.WaitGroup
			defer warming.Wait()
			warming.Go(func() { _ = s.Warm(ctx) })
			actor, err := a.logIn(ctx, s, *login, system.Place)
			if err != nil {
				return err
			}
			if byIssuer {
				f.order.Requester = actor.Name
			}
			return a.report(ctx, request.Desk{Store: s, Actor: actor}, f.order, f.path)
		})
	})
	login, f.period = a.asFlag(command), a.periodFlags(command)
	a.filterFlags(command, &f.criteria)
	flags, order := command.Flags(), &f.order
	flags.Lookup("client").Usage = a.t("request.flag.client")
	flags.Lookup("source").Usage = a.t("request.flag.source")
	flags.IntVar(&order.Level, "level", 2, a.t("cli.flag.level"))
	flags.StringVar((*string)(&order.Audience), "for", string(report.ForClient), a.t("cli.flag.for"))
	flags.StringVar(&order.Requester, "requester", "", a.t("own.fact.requester"))
	flags.StringVar(&order.Client.Name, "client-name", "", a.t("request.hint.client_name"))
	flags.StringVar(&f.received, "received", "", a.t("request.flag.received"))
	flags.StringVar((*string)(&order.Identity), "identity", string(request.IdentityNotStated), a.t("request.flag.identity"))
	flags.StringVar(&order.SpecialReason, "reason", "", a.t("request.flag.reason"))
	flags.StringVar(&order.Assessment, "assessment", "", a.t("request.flag.assessment"))
	flags.StringVar((*string)(&order.Channel), "delivered", "", a.t("request.flag.delivered"))
	flags.StringVar((*string)(&order.Grouping), "group-by", string(report.ByDate), a.t("request.flag.group_by"))
	flags.BoolVar(&order.LogViews, "log-views", false, a.t("request.field.log_views"))
	flags.StringArrayVar(&f.masks, "mask", nil, a.t("request.flag.mask"))
	flags.StringVar(&f.maskReason, "mask-reason", "", a.t("own.fact.mask_reason"))
	flags.StringVar(&f.accept, "accept-matches", "", a.t("request.flag.accept_matches"))
	flags.StringVar((*string)(&order.Format), "format", "", a.t("cli.flag.format", "pdf, html, xlsx"))
	flags.StringVarP(&f.path, "output", "o", "", a.t("cli.flag.output"))
	require(command, "output")
	return command
}

// completeOrder fills in what follows from the flags, and checks all that needs no login.
func (a *app) completeOrder(f *reportFlags, today event.Day) error {
	order := &f.order
	daysErr := order.SetDays(cmp.Or(f.received, today.String()), f.period.from, f.period.to)
	order.Lang, order.Requester = a.lang, strings.TrimSpace(order.Requester)
	order.PeriodByIssuer = order.NeedsSpecialReason() && order.SpecialReason == ""
	order.Client.Typed, order.Client.Source = f.criteria.Client, f.criteria.Source
	order.Filter = request.FilterOf(f.criteria)
	if order.Level != 3 {
		// Here the source only says whose client id it is: the report still covers every source.
		order.Filter.Source = ""
	}
	if named := document.Format(extensionOf(f.path)); order.Format == "" && slices.Contains(document.Formats, named) {
		order.Format = named
	}
	order.Format = cmp.Or(order.Format, document.PDF)
	for _, text := range f.masks {
		order.Masks = append(order.Masks, request.Mask{Text: strings.TrimSpace(text), Reason: cmp.Or(f.maskReason, a.t("request.cli.mask_reason"))})
	}
	order.Accept = func(matches []request.Match) ([]request.Match, error) { return a.acceptMatches(f.accept, matches) }
	return errors.Join(daysErr, order.Check(today))
}

// acceptMatches lists the possible matches by number, and returns those that the flag names.
func (a *app) acceptMatches(flag string, matches []request.Match) (accepted []request.Match, err error) {
	var numbers []int
	for typed := range strings.SplitSeq(flag, ",") {
		number, _ := strconv.Atoi(strings.TrimSpace(typed))
		if numbers = append(numbers, number); flag != "" && flag != "all" && (number < 1 || number > len(matches)) {
			err = fault.InField("accept_matches", "request.cli.bad_match", strconv.Itoa(len(matches)))
		}
	}
	for i, match := range matches {
		key := "request.cli.match_left_out"
		if err == nil && (flag == "all" || slices.Contains(numbers, i+1)) {
			key, accepted = "request.cli.match_accepted", append(accepted, match)
		}
		a.say("cli.warning", a.t(key, strconv.Itoa(i+1), describePerson(match.Person), a.t("match."+string(match.Reason))))
	}
	return accepted, err
}

// describePerson gives no hetu, since standard error often ends up in a file.
func describePerson(p store.Person) string {
	details := []string{p.Name(), strings.TrimSpace(p.Origin + " " + p.ID)}
	if born, known := p.Born(); known {
		details = append(details, born.Finnish())
	}
	return slicing.JoinFilled(", ", details...)
}

// report issues inside writeOut, so that nothing is issued when the file cannot be created.
func (a *app) report(ctx context.Context, desk request.Desk, order request.Direct, path string) error {
	var issued request.Issued
	err := a.writeOut(path, func(out io.Writer) (err error) {
		if issued, err = desk.IssueDirectly(ctx, order); err == nil {
			_, err = out.Write(issued.Content)
		}
		return err
	})
	if ambiguous, is := errors.AsType[*request.AmbiguousError](err); is {
		return ambiguousClient(order.Client.Typed, ambiguous.Candidates)
	}
	if err != nil {
		return err
	}
	if order.PeriodByIssuer {
		a.say("cli.warning", a.t("request.cli.period_by_issuer"))
	}
	for _, warning := range issued.Report.Warnings {
		a.say("cli.warning", a.lang.Say(warning))
	}
	a.say("request.cli.issued", issued.Reference, a.lang.N("common.events", issued.Report.Entries))
	if issued.RequestID != 0 {
		a.say("request.cli.recorded", issued.RequestNumber)
	}
	return nil
}

// ambiguousClient names the sources that use the id.
func ambiguousClient(typed string, candidates []store.Person) error {
	var sources []string
	for _, person := range candidates {
		for _, alias := range person.Aliases {
			if event.Fold(alias.ID) == event.Fold(typed) {
				sources = append(sources, alias.Origin)
			}
		}
	}
	if len(sources) == 0 {
		return fault.InField("client", "request.cli.not_an_id")
	}
	slices.Sort(sources)
	return fault.InField("client", "request.cli.ambiguous", strings.Join(slices.Compact(sources), ", "))
}
