;;; namefirst-picker.el --- The picker, whatever draws it  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Each change of the input sends a query and returns.  The old rows stay
;; until the answer comes, and then the front end is told to redraw.  Only
;; a command that acts on the selection waits, so that keys typed ahead
;; never choose from the rows of an earlier query.

;;; Code:

(require 'cl-lib)
(require 'namefirst-preview)
(require 'namefirst-rows)
(require 'namefirst-server)

(defcustom namefirst-limit 100
  "The most entries that the picker lists for one query."
  :type 'integer
  :group 'namefirst)

(defvar namefirst-history nil
  "Queries given to the picker.")

(cl-defstruct (namefirst--picker (:constructor namefirst--picker-make)
                                 (:copier nil))
  (root nil :documentation "The project to search, or nil for a list.")
  (paths nil :documentation "The list to search, as a vector.")
  (base nil :documentation "The directory that the paths of the list start from.")
  (notice nil :documentation "Something to tell the user, after the input.")
  (arguments nil :documentation "Those of `namefirst.find', less the query.")
  (actions nil :documentation "What can be done with an entry: (KEY NAME FUNCTION).")
  (keymap nil :documentation "Keys to put above those of the front end.")
  (action nil :documentation "The function that the user asked for.")
  (act nil :documentation "What the command does with the entries that were taken.
It is nil if they go back to a caller, who wants one and only once.")
  (suggestion nil :documentation "The name at point, for the future history.")
  (window nil :documentation "Where the picker was opened, and shows its preview.")
  (id nil :documentation "Tells the server to hold its order still.")
  query
  (requests 0 :documentation "Counts queries, to tell a stale answer.")
  (answered nil :documentation "The query that the rows belong to.")
  (drawn nil :documentation "The query whose rows the front end has.")
  rows position indexing failure
  minibuffer note timer preview-timer
  (selection nil :documentation "The front end's function that returns its entry.")
  (input nil :documentation "The front end's function that returns the input.")
  (redraw nil :documentation "The front end's function that shows the rows.
It is told whether they belong to a new query."))

(defvar-local namefirst--picker nil
  "The picker of this minibuffer.")

(defconst namefirst--typing-commands
  (rx (or "self-insert" "quoted-insert" "backward" "kill" "yank" "paste" "undo" "quit" "abort"
          (seq (or "-char" "-word" "-of-line") eos)))
  "Matches the names of commands that need no selection, and so never wait.")

;;;; Entries

(defun namefirst--entry-file (picker entry)
  "Return the name of the file that is ENTRY in PICKER."
  (if-let* ((paths (namefirst--picker-paths picker)))
      (namefirst--below (namefirst--picker-base picker) (aref paths (plist-get entry :index)))
    (namefirst--file (namefirst--picker-root picker) (plist-get entry :uri))))

(defun namefirst--entry-at (picker text &optional key)
  "Return the entry of the row of PICKER whose KEY, by default its head, is TEXT."
  (when-let* ((row (namefirst--find-row text (namefirst--picker-rows picker) key)))
    (namefirst--row-entry row)))

(defun namefirst--selection (picker)
  "Return the selected entry of PICKER, if its front end can tell."
  (when-let* ((selection (namefirst--picker-selection picker))) (funcall selection)))

;;;; Asking

(defvar namefirst--pickers 0
  "Counts the pickers that were opened.")

(defun namefirst--begin (picker query)
  "Make PICKER ready to be shown in the selected window, and ask about QUERY."
  (setf (namefirst--picker-window picker) (selected-window)
        (namefirst--picker-id picker) (number-to-string (cl-incf namefirst--pickers))
        (namefirst--picker-action picker) nil
        (namefirst--picker-query picker) nil)
  (namefirst--ask picker query))

(defun namefirst--ask (picker query)
  "Have the rows of PICKER follow QUERY, without waiting for them."
  (unless (equal query (namefirst--picker-query picker))
    (setf (namefirst--picker-query picker) query
          (namefirst--picker-answered picker) nil)
    (namefirst--send-query picker)))

(defun namefirst--send-paths (paths)
  "Have the server that filters lists hold PATHS."
  (let ((server (namefirst--server nil)))
    (unless (eq paths (namefirst--server-paths server))
      (setf (namefirst--server-paths server) nil)
      (namefirst--execute nil "filter"
                          (list :paths (cl-map 'vector #'namefirst--unicode paths) :limit 0))
      (setf (namefirst--server-paths server) paths))))

(defun namefirst--send-query (picker &optional fresh)
  "Send the query of PICKER to its server.
With FRESH, the answer comes only when the scan has ended."
  (let* ((request (cl-incf (namefirst--picker-requests picker)))
         (receive (lambda (result failure)
                    (when (= request (namefirst--picker-requests picker))
                      (namefirst--receive picker result failure)))))
    (condition-case failure
        (let ((paths (namefirst--picker-paths picker)))
          (when paths (namefirst--send-paths paths))
          (namefirst--execute (namefirst--picker-root picker) (if paths "filter" "find")
                              `(:query ,(namefirst--unicode (namefirst--picker-query picker))
                                       :limit ,namefirst-limit
                                       :separators t
                                       :picker ,(namefirst--picker-id picker)
                                       ,@(and fresh '(:fresh t))
                                       ,@(namefirst--picker-arguments picker))
                              receive))
      (user-error (funcall receive nil (error-message-string failure))))))

(defun namefirst--receive (picker result failure)
  "Keep the RESULT or the FAILURE of the query of PICKER, and have it drawn."
  (setf (namefirst--picker-answered picker) (namefirst--picker-query picker)
        (namefirst--picker-rows picker) (namefirst--rows (plist-get result :entries))
        (namefirst--picker-position picker) (plist-get result :position)
        (namefirst--picker-indexing picker) (eq (plist-get result :indexing) t)
        (namefirst--picker-failure picker) failure)
  ;; This runs in a process filter, perhaps in the middle of a command.
  (namefirst--schedule picker 0 #'namefirst--draw))

(defun namefirst--schedule (picker seconds function)
  "Call FUNCTION with PICKER in SECONDS, in place of what was to come."
  (when-let* ((timer (namefirst--picker-timer picker))) (cancel-timer timer))
  (setf (namefirst--picker-timer picker)
        (and function (run-at-time seconds nil function picker))))

(defun namefirst--await (picker &optional interruptible)
  "Wait for the answer to the query of PICKER or, if INTERRUPTIBLE, a key."
  (namefirst--wait (lambda () (namefirst--picker-answered picker)) interruptible))

(defun namefirst--await-all (picker)
  "Wait until the rows of PICKER are fit to act on.
Those of half a scan are so only if the user has seen some."
  (let ((seen (and (namefirst--picker-rows picker)
                   (equal (namefirst--picker-drawn picker) (namefirst--picker-query picker)))))
    (namefirst--await picker)
    (when (and (namefirst--picker-indexing picker) (not seen))
      (namefirst--schedule picker 0 nil)
      (setf (namefirst--picker-answered picker) nil
            (namefirst--picker-drawn picker) nil)
      (namefirst--send-query picker t)
      (namefirst--await picker))))

(defun namefirst--close (picker)
  "Drop whatever PICKER is still waiting for, and end its preview."
  (cl-incf (namefirst--picker-requests picker))
  (namefirst--schedule picker 0 nil)
  (namefirst--cancel-preview picker)
  (namefirst-preview--hide))

;;;; The preview

(defun namefirst--cancel-preview (picker)
  "Forget the preview that PICKER was about to show."
  (when-let* ((timer (namefirst--picker-preview-timer picker))) (cancel-timer timer)))

(defun namefirst--preview-soon (picker)
  "Show the selection of PICKER once it has come to rest."
  (namefirst--cancel-preview picker)
  (when namefirst-preview-delay
    (setf (namefirst--picker-preview-timer picker)
          (run-at-time namefirst-preview-delay nil #'namefirst--preview picker))))

(defun namefirst--preview (picker)
  "Show the selection of PICKER, unless that means waiting for another host."
  (when (eq (window-buffer) (namefirst--picker-minibuffer picker))
    (let* ((entry (with-current-buffer (window-buffer) (namefirst--selection picker)))
           (file (and entry (namefirst--entry-file picker entry))))
      (if (and file (not (file-remote-p file)))
          (namefirst-preview--show (namefirst--picker-window picker) file
                                   (namefirst--picker-position picker))
        (namefirst-preview--hide)))))

;;;; In the minibuffer

(defun namefirst--attach (picker input redraw selection)
  "Run PICKER in the current minibuffer.
INPUT, REDRAW and SELECTION are the front end's functions: see
`namefirst--picker'."
  (setq namefirst--picker picker)
  (setq-local minibuffer-default-add-function
              (lambda () (remq nil (list (namefirst--picker-suggestion picker)))))
  (setf (namefirst--picker-minibuffer picker) (current-buffer)
        (namefirst--picker-note picker) (make-overlay (point) (point) nil t t)
        (namefirst--picker-input picker) input
        (namefirst--picker-redraw picker) redraw
        (namefirst--picker-selection picker) selection)
  (add-hook 'minibuffer-exit-hook #'namefirst-preview--hide nil t)
  (add-hook 'pre-command-hook #'namefirst--settle -90 t)
  (add-hook 'post-command-hook #'namefirst--follow-input 90 t))

(defun namefirst--follow-input ()
  "Ask about the input of this minibuffer, if that has changed."
  (let ((picker namefirst--picker))
    (namefirst--ask picker (funcall (namefirst--picker-input picker)))
    (namefirst--draw-if-new picker)
    (namefirst--show-note picker)
    (namefirst--preview-soon picker)))

(defun namefirst--settle ()
  "Bring the rows up to date with the input, unless this command is typing."
  (unless (and (symbolp this-command)
               (string-match-p namefirst--typing-commands (symbol-name this-command)))
    (let ((command this-command))
      (setq this-command #'ignore)
      (with-local-quit
        (namefirst--await-all namefirst--picker)
        (namefirst--draw-if-new namefirst--picker)
        (setq this-command command)))))

(defun namefirst--draw-if-new (picker)
  "Draw PICKER if it has an answer to a query that has not been drawn."
  (when-let* ((answered (namefirst--picker-answered picker)))
    (unless (eq answered (namefirst--picker-drawn picker))
      (namefirst--draw picker))))

(defun namefirst--draw (picker)
  "Show the rows of PICKER, and ask again until the first scan is over."
  (namefirst--schedule picker 0.2 (and (namefirst--picker-indexing picker)
                                       #'namefirst--send-query))
  (when-let* ((window (active-minibuffer-window))
              ((eq (window-buffer window) (namefirst--picker-minibuffer picker)))
              (answered (namefirst--picker-answered picker)))
    (let ((new (not (eq answered (namefirst--picker-drawn picker)))))
      (setf (namefirst--picker-drawn picker) answered)
      (with-selected-window window
        (when-let* ((redraw (namefirst--picker-redraw picker))) (funcall redraw new))
        (namefirst--show-note picker)
        (namefirst--preview-soon picker)))))

(defun namefirst--show-note (picker)
  "Say after the input why the rows of PICKER may be missing."
  (let* ((overlay (namefirst--picker-note picker))
         (end (save-excursion (goto-char (minibuffer-prompt-end)) (end-of-line) (point)))
         (note (cond ((namefirst--picker-failure picker)
                      (propertize (namefirst--picker-failure picker) 'face 'error))
                     ((namefirst--picker-indexing picker)
                      (propertize "Indexing..." 'face 'shadow))
                     ((when-let* ((notice (or (namefirst--picker-notice picker)
                                              (namefirst-program--notice))))
                        (propertize notice 'face 'warning))))))
    (move-overlay overlay end end)
    (overlay-put overlay 'priority 1000)
    (overlay-put overlay 'after-string
                 (and note (concat (propertize " " 'cursor t) " " note)))))

(defun namefirst--accept-with (action)
  "Leave the picker as RET does, but have it end in ACTION."
  (let ((picker namefirst--picker))
    (unless (namefirst--picker-rows picker) (user-error "No match"))
    (setf (namefirst--picker-action picker) action)
    (call-interactively (key-binding (kbd "RET")))))

(provide 'namefirst-picker)
;;; namefirst-picker.el ends here
