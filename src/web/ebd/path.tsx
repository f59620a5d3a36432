import { Anchor, Badge, Button, Group, Stack, Text, Timeline } from '@mantine/core';
import { ArrowDown, CircleHelp, Cpu, Hourglass, User } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { describeEnd } from '../parts/due.js';
import { language, t } from '../text/language.js';
import { describeQuestion, type Entscheidung, type PathStep, type Question } from './entscheidung.js';

interface Props {
  entscheidung: Entscheidung;
  /** Whether a step's answer can still be changed. */
  isOpen(step: Question): boolean;
  onAnswer(step: Question, answer: boolean, overrule: boolean): void;
}

const yesOrNo = (answer: boolean): string => (answer ? t('Ja', 'Yes') : t('Nein', 'No'));

function placeOf({ ebd, step, round }: Question): string {
  return `${ebd} · ${t('Schritt', 'Step')} ${step}${round > 1 ? ` · ${t('Durchlauf', 'round')} ${round}` : ''}`;
}

function describeDecider({ decidedBy, overruled }: PathStep): string {
  if (overruled) return t('von Hand, gegen den Hub', 'by hand, against the hub');
  if (decidedBy === 'STANDING') return t('als feste Antwort des Betreibers', "by the operator's standing answer");
  return decidedBy === 'HUB' ? t('vom Hub', 'by the hub') : t('von Hand', 'by hand');
}

/** The steps of the decision tree that a request has passed, and its open question. Those that a person has answered are never folded away. */
export function Path({ entscheidung: { path, question, status, waitingUntil }, isOpen, onAnswer }: Props): ReactNode {
  const [unfolded, setUnfolded] = useState(false);
  const telling = path.filter(({ decidedBy, code }) => code || (decidedBy && decidedBy !== 'HUB'));
  const shown = unfolded ? path : telling;
  const folded = path.length - telling.length;
  return (
    <>
      {folded > 0 && (
        <Anchor component="button" size="sm" ta="left" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
          {unfolded
            ? t('Prüfschritte des Hubs ausblenden', "Hide the hub's steps")
            : t(`Prüfschritte des Hubs zeigen (${folded})`, `Show the hub's steps (${folded})`)}
        </Anchor>
      )}
      {(shown.length > 0 || question) && (
        <Timeline active={shown.length - 1} bulletSize={24} lineWidth={2} role="list" aria-label={t('Prüfweg', 'Path')}>
          {shown.map((step) => {
            const Icon = step.decidedBy === null ? ArrowDown : step.decidedBy === 'HUB' ? Cpu : User;
            return (
              <Timeline.Item key={placeOf(step)} role="listitem" bullet={<Icon size={14} />}>
                <Asked question={step} />
                <Group gap="xs" mt={4}>
                  {step.answer !== null && (
                    <Text size="sm">
                      <b>{yesOrNo(step.answer)}</b>, {describeDecider(step)}
                    </Text>
                  )}
                  {step.code && (
                    <Badge variant="dot" color={step.cluster?.startsWith('Ablehnung') ? 'red' : 'teal'}>
                      {[step.code, step.cluster].filter(Boolean).join(' ')}
                    </Badge>
                  )}
                  {step.answer !== null && isOpen(step) && (
                    <Anchor
                      component="button"
                      size="xs"
                      aria-label={`${t('Anders beantworten', 'Answer otherwise')}: ${placeOf(step)}`}
                      onClick={() => onAnswer(step, !step.answer, true)}
                    >
                      {t('Anders beantworten', 'Answer otherwise')}
                    </Anchor>
                  )}
                </Group>
                {step.code && (
                  <Text size="xs" lang={step.meaning ? language.get() : 'de'} mt={4}>
                    {step.meaning ? t(step.meaning.de, step.meaning.en) : step.note?.replace(/^Cluster:.*/, '')}
                  </Text>
                )}
              </Timeline.Item>
            );
          })}
          {question && (
            <Timeline.Item
              role="listitem"
              // The focus stays on "Ja" or "Nein" while the next question arrives.
              aria-live="polite"
              bullet={status === 'WAITING' ? <Hourglass size={14} /> : <CircleHelp size={14} />}
            >
              <Asked question={question} />
              {status === 'WAITING' ? (
                <Text size="sm" fw={600} mt={4}>
                  {waitingUntil
                    ? `${t('Wartet längstens bis', 'Waits until')} ${describeEnd(waitingUntil)}`
                    : t('Wartet, bis sich die Lage ändert', 'Waits for something to change')}
                </Text>
              ) : (
                <Group gap="xs" mt="xs">
                  {[true, false].map((answer) => (
                    <Button key={String(answer)} size="xs" onClick={() => onAnswer(question, answer, false)}>
                      {yesOrNo(answer)}
                    </Button>
                  ))}
                </Group>
              )}
            </Timeline.Item>
          )}
        </Timeline>
      )}
    </>
  );
}

function Asked({ question }: { question: Question }): ReactNode {
  const { text, question: official, reason, reasonText } = question;
  return (
    <Stack gap={2}>
      <Text size="xs" c="dimmed">
        {placeOf(question)}
      </Text>
      <Text size="sm" fw={500} lang={text ? language.get() : 'de'}>
        {describeQuestion(question)}
      </Text>
      {text && official !== text.de && (
        <Text size="xs" c="dimmed" lang="de">
          {official}
        </Text>
      )}
      {reason && (
        <Text size="sm" c="dimmed" lang={reasonText ? language.get() : 'en'} className="breakable">
          {reasonText ? t(reasonText.de, reasonText.en) : reason}
        </Text>
      )}
    </Stack>
  );
}
