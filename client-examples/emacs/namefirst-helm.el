;;; namefirst-helm.el --- The picker in helm  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Helm filters and highlights a completion table by itself, so the picker
;; is a source of its own there.

;;; Code:

(require 'namefirst-picker)

(defvar helm-input)
(defvar helm-map)
(defvar helm-pattern)
(defvar helm-quit-hook)
(defvar helm-resume-after-hook)
(declare-function helm "ext:helm")
(declare-function helm-action-window "ext:helm")
(declare-function helm-exit-minibuffer "ext:helm")
(declare-function helm-get-selection "ext:helm")
(declare-function helm-make-source "ext:helm-source")
(declare-function helm-marked-candidates "ext:helm")
(declare-function helm-update "ext:helm")

(defvar namefirst-helm--taken nil
  "The entries that the last session ended with.")

(defun namefirst-helm--candidates (picker)
  "Return the rows of PICKER as candidates of helm.
Each value only identifies its entry, so that a mark outlasts the query."
  (let ((key (if (namefirst--picker-paths picker) :index :uri)))
    (mapcar (lambda (row)
              (cons (namefirst--row-text row)
                    (list key (plist-get (namefirst--row-entry row) key))))
            (namefirst--picker-rows picker))))

(defun namefirst-helm--accept ()
  "Take the selection.  Helm's own command refuses a RET that is typed ahead."
  (interactive nil minibuffer-mode)
  (helm-exit-minibuffer))

(defun namefirst-helm--keymap (picker)
  "Return the keys of PICKER above those of helm."
  (let ((map (make-sparse-keymap)))
    (set-keymap-parent map (make-composed-keymap (namefirst--picker-keymap picker) helm-map))
    (define-key map (kbd "RET") #'namefirst-helm--accept)
    map))

(defun namefirst-helm--take (_entry)
  "Keep the marked entries, or else the selected one."
  (setq namefirst-helm--taken (helm-marked-candidates)))

(defun namefirst-helm--actions (picker)
  "Return the actions of PICKER for helm's menu, the first being that of RET."
  (cons (cons "Select" #'namefirst-helm--take)
        (mapcar (pcase-lambda (`(,_key ,name ,function))
                  (cons name (lambda (entry)
                               (setf (namefirst--picker-action picker) function)
                               (namefirst-helm--take entry))))
                (namefirst--picker-actions picker))))

(defun namefirst-helm--input ()
  "Return the query, also while the minibuffer filters the menu of actions."
  (substring-no-properties (if (helm-action-window) helm-input (minibuffer-contents))))

(defun namefirst-helm--redraw (picker new)
  "Show the rows of PICKER.  Keep the selection unless they are NEW."
  (unless (helm-action-window)
    ;; Or helm would notice the input later, and move the selection back.
    (setq helm-pattern (minibuffer-contents) helm-input helm-pattern)
    (let ((selected (and (not new) (helm-get-selection nil t))))
      (helm-update (and selected (concat "^" (regexp-quote selected))) nil
                   (list (namefirst-helm--candidates picker))))))

(defun namefirst-helm--attach (picker)
  "Run PICKER in the current minibuffer, which is helm's."
  (setq namefirst-helm--taken nil)
  (namefirst--attach picker #'namefirst-helm--input
                     (apply-partially #'namefirst-helm--redraw picker)
                     #'helm-get-selection))

(defun namefirst-helm--once (hook function)
  "Call FUNCTION, with no arguments, the next time that HOOK is run."
  (let ((once (make-symbol "namefirst-helm--once")))
    (fset once (lambda (&rest _) (remove-hook hook once) (funcall function)))
    (add-hook hook once)))

(defun namefirst-helm--resume (picker)
  "Have the session that `helm-resume' is starting run PICKER, and act for it."
  (let ((query (namefirst--picker-query picker)))
    (namefirst--begin picker query)
    ;; Helm still has these rows, and the selection among them.
    (setf (namefirst--picker-drawn picker) query))
  (namefirst-helm--once 'minibuffer-setup-hook (lambda () (namefirst-helm--attach picker)))
  (namefirst-helm--once
   'helm-resume-after-hook
   (lambda ()
     (namefirst--close picker)
     (when (or namefirst-helm--taken (eq (namefirst--picker-action picker) 'create))
       (with-current-buffer (window-buffer)
         (funcall (namefirst--picker-act picker) namefirst-helm--taken))))))

(defun namefirst-helm--source (picker)
  "Return PICKER as a source, with helm's own matching turned off."
  (helm-make-source "Name first" 'helm-source-sync
                    :candidates (lambda () (namefirst-helm--candidates picker))
                    :match-dynamic t :nohighlight t
                    :nomark (not (namefirst--picker-act picker))
                    :candidate-number-limit namefirst-limit
                    :keymap (namefirst-helm--keymap picker)
                    :action (namefirst-helm--actions picker)
                    :resume (lambda () (namefirst-helm--resume picker))
                    :persistent-help "Show the file"
                    :persistent-action
                    (lambda (entry)
                      (namefirst-preview--show (selected-window)
                                               (namefirst--entry-file picker entry)
                                               (namefirst--picker-position picker)))))

(defun namefirst-helm--pick (prompt picker)
  "Run PICKER with PROMPT.  Return the entries taken, or nil for the input."
  (require 'helm)
  (let* ((quit nil)
         (helm-quit-hook (cons (lambda () (setq quit t)) helm-quit-hook))
         (resumable (namefirst--picker-act picker)))
    (minibuffer-with-setup-hook (lambda () (namefirst-helm--attach picker))
      (helm :sources (namefirst-helm--source picker)
            :prompt prompt :history 'namefirst-history
            :buffer (if resumable "*helm namefirst*" "*helm namefirst list*")
            :default (namefirst--picker-suggestion picker)
            ;; The source's own keys apply only once it has rows.
            :keymap (namefirst-helm--keymap picker)
            :resume (unless resumable 'noresume) :truncate-lines t))
    (when quit (signal 'quit nil))
    namefirst-helm--taken))

(provide 'namefirst-helm)
;;; namefirst-helm.el ends here
